function result = decode_result(output, q, n)
%DECODE_RESULT Turn the JSON of a result, with Q objectives and N variables, into a struct.
try
    json = jsondecode(output);
    result = struct('status', json.status);
catch
    raise('command', 'the command did not answer as exactvlp does');
end
image = struct('vertices', q, 'rays', q, 'lines', q, 'inequalities', q + 1, 'equations', q + 1);
if strcmp(json.status, 'stopped') % it gets no lists, since empty ones would say that it is infeasible
    result.partial = add_lists(struct(), json, 'partial', struct('points', q, 'directions', q, 'inequalities', q + 1));
else
    result = add_lists(result, json, 'image', image);
    result = add_lists(result, json, 'solution', struct('points', n, 'directions', n));
end
if isfield(json, 'approximation')
    result = add_texts(result, 'eps', {json.approximation.eps});
    result = add_texts(result, 'direction', json.approximation.direction(:).');
    result.outer = add_lists(struct(), json.approximation, 'outer', image);
end
result.json = json;
end

function result = add_lists(result, json, key, widths)
for name = fieldnames(widths).'
    texts = cell(0, widths.(name{1}));
    if isfield(json, key) && ~isempty(json.(key).(name{1}))
        texts = [json.(key).(name{1}){:}].';
    end
    result = add_texts(result, name{1}, texts);
end
end

function result = add_texts(result, name, texts)
result.(name) = nearest_doubles(texts);
result.exact.(name) = texts;
end
