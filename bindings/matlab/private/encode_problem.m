function [json, q, n] = encode_problem(vlp)
%ENCODE_PROBLEM Write Bensolve's struct as a problem in JSON, with Q objectives and N variables.
vlp = with_defaults(vlp);
[q, n] = size(vlp.P);
m = size(vlp.B, 1);
if isempty(vlp.P)
    raise('input', 'vlp.P must have a row for each objective and a column for each variable');
elseif m > 0 && size(vlp.B, 2) ~= n
    raise('input', 'vlp.B has %d columns, and vlp.P has %d', size(vlp.B, 2), n);
end
if ~isnumeric(vlp.opt_dir) || ~isscalar(vlp.opt_dir) || ~any(vlp.opt_dir == [1, -1])
    raise('input', 'vlp.opt_dir must be 1 to minimise, or -1 to maximise');
end
senses = {'min', 'max'};
json = ['{"sense":"' senses{1 + (vlp.opt_dir < 0)} '",' newline ...
    '"variables":' list('{"lower":"%s","upper":"%s"}', ...
        [bounds(vlp, 'l', '-Inf', n, 'variables'), bounds(vlp, 's', 'Inf', n, 'variables')]) ',' newline ...
    '"objectives":' list('{"coefficients":{%s}}', sparse_rows(vlp, 'P')) ',' newline ...
    '"constraints":' list('{"coefficients":{%s},"lower":"%s","upper":"%s"}', ...
        [sparse_rows(vlp, 'B'), bounds(vlp, 'a', '-Inf', m, 'rows of vlp.B'), bounds(vlp, 'b', 'Inf', m, 'rows of vlp.B')]) ...
    cone(vlp, q) duality_parameter(vlp, q) '}'];
end

function vlp = with_defaults(vlp)
if ~isstruct(vlp) || ~isscalar(vlp)
    raise('input', 'the problem must be one struct, with fields such as B, a, b and P');
end
fields = {'P', 'B', 'a', 'b', 'l', 's', 'Y', 'Z', 'c', 'opt_dir', 'lb', 'ub'};
unknown = setdiff(fieldnames(vlp), fields);
if ~isempty(unknown)
    warning('exactvlp:field', 'exactvlp: vlp.%s is not used; the fields are %s', unknown{1}, strjoin(fields, ', '));
end
for alias = {'lb', 'ub'; 'l', 's'}
    if isfield(vlp, alias{1}) && isfield(vlp, alias{2})
        warning('exactvlp:field', 'exactvlp: vlp.%s is not used, since there is vlp.%s', alias{:});
    elseif isfield(vlp, alias{1})
        vlp.(alias{2}) = vlp.(alias{1});
    end
end
for field = fields
    if ~isfield(vlp, field{1})
        vlp.(field{1}) = [];
    elseif ~ismatrix(vlp.(field{1}))
        raise('input', 'vlp.%s has more than two dimensions', field{1});
    end
end
if isempty(vlp.opt_dir)
    vlp.opt_dir = 1;
end
end

function json = list(template, cells)
% One item for each row of the cells. An empty text would make sprintf lose its place.
json = '[]';
if ~isempty(cells)
    cells(cellfun('isempty', cells)) = {' '};
    cells = cells.';
    items = sprintf([template ',\n'], cells{:});
    json = ['[' items(1:end - 2) ']'];
end
end

function rows = sparse_rows(vlp, field)
matrix = vlp.(field);
if isnumeric(matrix) || islogical(matrix)
    [i, j, values] = find(matrix);
else
    [i, j] = find(true(size(matrix)));
    values = matrix;
end
entries = [num2cell(j(:)), finite_numbers(values, field, i, j)].';
[i, order] = sort(i(:));
entries = entries(:, order);
last = cumsum(full(sparse(i, 1, 1, size(matrix, 1), 1)));
first = [1; last(1:end - 1) + 1];
rows = repmat({''}, size(matrix, 1), 1);
for row = unique(i).'
    text = sprintf('"%d":"%s",', entries{:, first(row):last(row)});
    rows{row} = text(1:end - 1);
end
end

function texts = finite_numbers(values, field, i, j)
texts = spell_numbers(values, ['vlp.' field]);
k = find(ismember(texts, {'NaN', 'NA', 'Inf', '-Inf'}), 1);
if ~isempty(k)
    raise('input', 'vlp.%s(%d,%d) is %s, and must be finite', field, i(k), j(k), texts{k});
end
end

function texts = bounds(vlp, field, none, count, things)
values = vlp.(field);
if isempty(values)
    texts = repmat({none}, count, 1);
    return
end
texts = spell_numbers(values, ['vlp.' field]);
if ~isvector(values) || numel(values) ~= count
    raise('input', 'vlp.%s is %d by %d, and needs one entry for each of the %d %s', field, size(values), count, things);
end
k = find(ismember(texts, setdiff({'NaN', 'NA', 'Inf', '-Inf'}, {none})), 1);
if ~isempty(k)
    raise('input', 'vlp.%s(%d) is %s, and must be finite or %s', field, k, texts{k}, none);
end
end

function json = cone(vlp, q)
json = '';
if ~isempty(vlp.Y)
    [field, key] = deal('Y', 'generators');
    if ~isempty(vlp.Z)
        warning('exactvlp:field', 'exactvlp: vlp.Z is not used, since there is vlp.Y');
    end
elseif ~isempty(vlp.Z)
    [field, key] = deal('Z', 'inequalities');
else
    return
end
vectors = vlp.(field);
if size(vectors, 1) ~= q
    raise('input', 'vlp.%s has %d rows, and needs one for each of the %d objectives', field, size(vectors, 1), q);
end
[i, j] = find(true(size(vectors)));
texts = reshape(finite_numbers(vectors, field, i, j), size(vectors));
template = ['[' strjoin(repmat({'"%s"'}, 1, q), ',') ']'];
json = [',"cone":{"' key '":' list(template, texts.') '}'];
end

function json = duality_parameter(vlp, q)
json = '';
if ~isempty(vlp.c)
    if ~isvector(vlp.c) || numel(vlp.c) ~= q
        raise('input', 'vlp.c is %d by %d, and needs one entry for each of the %d objectives', size(vlp.c), q);
    end
    [i, j] = find(true(size(vlp.c)));
    json = [',"duality_parameter":' list('"%s"', finite_numbers(vlp.c, 'c', i, j))];
end
end
