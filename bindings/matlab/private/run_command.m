function output = run_command(command, args, folder)
%RUN_COMMAND Run the program, with its output in FOLDER, and return what it prints.
%   Its messages become warnings and errors.
output_file = fullfile(folder, 'output');
message_file = fullfile(folder, 'messages');
words = cellfun(@quote, [{command}, args], 'UniformOutput', false);
status = system([strjoin(words, ' ') ' >' quote(output_file) ' 2>' quote(message_file)]);
if ~exist(message_file, 'file')
    raise('command', 'cannot run %s: the shell ended with status %d', command, status);
end
messages = strrep(fileread(message_file), [folder filesep], '');
messages = regexprep(messages, '\<vlp:\d+:', 'vlp:'); % a line of the JSON means nothing to the caller
for found = regexp(messages, '^warning: ([^\n]*)', 'tokens', 'lineanchors')
    warning('exactvlp:input', 'exactvlp: %s', found{1}{1});
end
cause = strtrim(regexp(messages, '(?<=^exactvlp: ).*', 'match', 'once', 'lineanchors'));
output = fileread(output_file);
if status == 0 && ~isempty(cause)
    warning('exactvlp:file', 'exactvlp: %s', cause);
elseif status == 2 && ~isempty(cause)
    raise('input', '%s', cause);
elseif status == 3
    warning('exactvlp:stopped', 'exactvlp: %s', cause);
    if isempty(regexp(output(max(1, end - 3):end), '\n}', 'once')) % the stop has cut it off
        output = '{"status": "stopped"}';
    end
elseif status == 4
    raise('internal', '%s', cause);
elseif status ~= 0
    raise('command', ['%s ended with status %d: %s\nInstall exactvlp on the PATH, ' ...
        'or give its path as the option ''command'' or in EXACTVLP_COMMAND.'], command, status, strtrim(messages));
end
end

function word = quote(word)
if ~ispc()
    word = ['''' strrep(word, '''', '''\''''') ''''];
elseif any(ismember(word, ['"%' newline]))
    raise('input', 'the shell of Windows cannot be given %s, since it has a double quote or a percent sign', word);
else
    word = ['"' regexprep(word, '(\\+)$', '$1$1') '"'];
end
end
