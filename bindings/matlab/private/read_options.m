function options = read_options(pairs)
%READ_OPTIONS Turn pairs of names and values into the command and its flags.
if mod(numel(pairs), 2) ~= 0
    raise('input', 'options come in pairs of a name and a value');
end
options = struct('command', getenv('EXACTVLP_COMMAND'), 'problem', '');
if isempty(options.command)
    options.command = 'exactvlp';
end
options.flags = {'--solution'};
for k = 1:2:numel(pairs)
    [name, value] = deal(as_text(pairs{k}), as_text(pairs{k + 1}));
    if ~ischar(name) || isempty(regexp(name, '^[A-Za-z][\w-]*$', 'once'))
        raise('input', 'argument %d must be the name of an option', k + 1);
    end
    name = strrep(lower(name), '_', '-');
    if any(strcmp(name, {'command', 'problem', 'certificate', 'checkpoint', 'bundle'})) && ~(ischar(value) && isrow(value))
        raise('input', 'the option %s must be a path', name);
    elseif any(strcmp(name, {'command', 'problem'}))
        options.(name) = value;
    elseif any(strcmp(name, {'json', 'format', 'output', 'stream', 'help'}))
        raise('input', 'the option %s would change what the command prints', name);
    else
        options.flags{end + 1} = ['--' name '=' spell_value(name, value)];
    end
end
end

function value = as_text(value)
if isstring(value) && isscalar(value)
    value = char(value);
end
end

function text = spell_value(name, value)
if ischar(value) && isrow(value)
    text = value;
elseif islogical(value) && isscalar(value)
    text = mat2str(value);
elseif any(strcmp(name, {'time-limit', 'checkpoint-interval'})) && isnumeric(value) && isscalar(value)
    text = sprintf('%.9f', value); % the command takes no exponent here
else
    text = strjoin(spell_numbers(value, ['the option ' name]).', ',');
end
end
