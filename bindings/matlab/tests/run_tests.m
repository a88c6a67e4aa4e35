function run_tests()
%RUN_TESTS Test exactvlp.m, and run the tutorial docs/matlab.md. A failure raises an error.
%   The program must be on the PATH, or be named by EXACTVLP_COMMAND.
binding = fileparts(fileparts(mfilename('fullpath')));
addpath(binding);
tutorial = fileread(fullfile(binding, '..', '..', 'docs', 'matlab.md'));
folder = [tempname() ' it''s "$odd" [1]'];
if ispc()
    folder = strrep(folder, '"', '');
end
mkdir(folder);
previous = cd(folder);
cleanup = onCleanup(@() leave(folder, previous));
tests = {@defaults, @cones, @maximising, @statuses, @sparse_and_empty_matrices, @shortest_decimals, ...
    @doubles_come_back, @long_fractions, @approximation, @odd_paths, @errors, @warnings, @() run_page(tutorial)};
for k = 1:numel(tests)
    tests{k}();
    fprintf('ok %s\n', func2str(tests{k}));
end
end

function leave(folder, previous)
cd(previous);
if exist('OCTAVE_VERSION', 'builtin')
    confirm_recursive_rmdir(false, 'local');
end
rmdir(folder, 's');
end

function vlp = diet()
vlp = struct('B', [2 1; 1 2], 'a', [1; 1], 'l', [0; 0], 'P', eye(2));
end

function same(got, want)
if ~isequal(got, want)
    error('got\n%s\nand want\n%s', evalc('disp(got)'), evalc('disp(want)'));
end
end

function result = through(values)
% The one vertex of the result has the given values.
n = numel(values);
result = exactvlp(struct('P', speye(n), 'l', {values}, 's', {values}, 'Y', zeros(n, 1)), 'quiet', true, 'solution', false);
end

function defaults()
result = exactvlp(diet());
same(result.status, 'solved');
same(result.exact.vertices, {'0', '1'; '1/3', '1/3'; '1', '0'});
same(result.vertices, [0 1; 1/3 1/3; 1 0]);
same(result.points, result.vertices);
same({result.rays, result.lines, result.exact.equations}, {[0 1; 1 0], zeros(0, 2), cell(0, 3)});
free = exactvlp(rmfield(diet(), 'l'));
same(free.rays, [-1 2; 2 -1]);
aliased = exactvlp(struct('P', [1 0; 0 -1], 'lb', [2 -Inf], 'ub', [Inf 3]));
same(aliased.vertices, [2 -3]);
end

function cones()
% Example 8 of Loehne and Weissing
vlp = struct('P', [1 -1; 1 1], 'B', [1 0; 1 -1; 1 1], 'a', [0; -1; -1], 'c', [1; 1]);
for cone = {'Z', 'Y'; [-1 2 1; 2 1 3], [2 -1 1; 1 2 3]}
    result = exactvlp(setfield(vlp, cone{:}));
    same({result.vertices, result.rays, result.points}, {[-1 1; 1 -1], [-1 2; 1 0], [0 1; 0 -1]});
end
end

function maximising()
result = exactvlp(struct('P', eye(2), 'B', [1 2], 'b', 4, 'l', [0 0], 's', [2 Inf], 'opt_dir', -1));
same({result.vertices, result.rays}, {[0 2; 2 1], [-1 0; 0 -1]});
end

function statuses()
result = exactvlp(struct('P', [1; 2], 'B', 1, 'a', 2, 'b', 1));
same({result.status, result.vertices, result.points}, {'infeasible', zeros(0, 2), zeros(0, 1)});
result = exactvlp(struct('P', 1));
same({result.status, result.lines}, {'no_solution', 1});
[id, result] = warning_of(setfield(diet(), 'P', [1 0; 0 1; 1 1]), 'time_limit', 1e-9);
same({id, result.status, isfield(result, 'vertices')}, {'exactvlp:stopped', 'stopped', false});
end

function sparse_and_empty_matrices()
n = 5000;
result = exactvlp(struct('P', ones(1, n), 'B', speye(n), 'a', sparse(ones(n, 1))), 'solution', false);
same(result.vertices, n);
result = exactvlp(struct('P', [0 0; 0 1], 'B', logical([0 0; 0 1; 0 0]), 'a', int8([0; 3; -1])));
same(result.vertices, [0 3]);
result = exactvlp(struct('P', 0, 'B', zeros(0, 1), 'a', [], 'Y', []));
same(result.vertices, 0);
result = exactvlp(struct('P', {{'1/3', 2}}, 'B', {{1, '0'; 0, 1}}, 'a', {{'1/2', 0.1}}, 'b', {{Inf, 'Inf'}}));
same(result.exact.vertices, {'11/30'});
end

function shortest_decimals()
result = through({0.1, 0.1 + 0.2, 1e23, single(0.1), -0, intmax('uint64'), intmin('int64'), 5e-324, 2^-44});
same(result.exact.vertices(1:7), {'1/10', '7500000000000001/25000000000000000', '100000000000000000000000', '1/10', ...
    '0', '18446744073709551615', '-9223372036854775808'});
written = through({'5e-324', '5.684341886080802e-14'}); % as Python prints them
same(result.exact.vertices(8:9), written.exact.vertices);
end

function doubles_come_back()
x = [sin(1:150) .* 10 .^ (-298:4:298), 2 .^ (-1074:43:1023), realmax, realmin];
result = through(x);
same(result.vertices, x);
end

function long_fractions()
zeros400 = repmat('0', 1, 400);
[p, q] = meshgrid([-999999937, -7, 1, 22, 123456789], [3, 7, 97, 999999929]);
nearly = arrayfun(@(p, q) sprintf('%d%s1/%d%s0', p, zeros400, q, zeros400), p(:).', q(:).', 'UniformOutput', false);
result = through([nearly, {'1e400', '-1e400', '1e-400', '9007199254740993', '9007199254740995'}]);
same(result.vertices, [p(:).' ./ q(:).', Inf, -Inf, 0, 2^53, 2^53 + 4]);
same(result.exact.vertices{end - 4}, ['1' zeros400]);
end

function approximation()
t = (0:20).';
vlp = struct('P', eye(2), 'B', [t, 20 - t], 'a', t .* (20 - t));
result = exactvlp(vlp, 'eps', 1, 'direction', [1 2]);
same({result.status, result.direction}, {'approximate', [1 2]});
assert(result.eps > 0 && result.eps <= 1 && size(result.vertices, 1) < 20);
assert(all(all(vlp.B * (result.outer.vertices + result.eps * result.direction).' >= vlp.a - 1e-9)));
end

function odd_paths()
if ispc()
    return
end
saved = getenv('TMPDIR');
restore = onCleanup(@() setenv('TMPDIR', saved));
setenv('TMPDIR', pwd());
assert(system('ln -s "$(command -v "${EXACTVLP_COMMAND:-exactvlp}")" program') == 0);
exactvlp(diet(), 'command', fullfile(pwd(), 'program'), 'problem', 'a ''b''.json', 'certificate', '$(c) "d".cert');
assert(system('./program verify a*.json *d?.cert --strict >report') == 0);
[~, listing] = system('ls | wc -l');
same(str2double(listing), 4); % no temporary folder is left
end

function errors()
cases = {
    {5}, 'one struct'
    {struct('B', 1)}, 'vlp.P must have a row'
    {setfield(diet(), 'B', [1 2 3])}, 'vlp.B has 3 columns, and vlp.P has 2'
    {setfield(diet(), 'B', sparse([1 NaN; 0 1]))}, 'vlp.B(1,2) is NaN'
    {setfield(diet(), 'P', [1 0; -Inf 1])}, 'vlp.P(2,1) is -Inf'
    {setfield(diet(), 'P', [1i 0])}, 'vlp.P must hold real numbers'
    {setfield(diet(), 'P', '12')}, 'vlp.P must hold real numbers'
    {setfield(diet(), 'P', ones(2, 2, 2))}, 'vlp.P has more than two'
    {setfield(diet(), 'P', {1, 1; '1/0', 1})}, 'vlp.P{2} is neither'
    {setfield(diet(), 'a', 1)}, 'vlp.a is 1 by 1, and needs one entry for each of the 2 rows'
    {setfield(diet(), 'a', [1 Inf])}, 'vlp.a(2) is Inf'
    {setfield(diet(), 's', [NaN 1])}, 'vlp.s(1) is NaN'
    {setfield(diet(), 'Y', [1 0])}, 'vlp.Y has 1 rows'
    {setfield(diet(), 'Y', [1 -1; 0 0])}, 'must be pointed'
    {setfield(diet(), 'c', [1 1 1])}, 'vlp.c is 1 by 3'
    {setfield(diet(), 'opt_dir', 0)}, 'vlp.opt_dir must be'
    {diet(), 'eps'}, 'pairs'
    {diet(), 'epsilon', 1}, 'unknown flag: --epsilon'
    {diet(), 'certificate', true}, 'must be a path'
    {diet(), 'format', 'csv'}, 'would change'
    {diet(), 'command', 'no such 100% program'}, 'EXACTVLP_COMMAND'
};
for k = 1:size(cases, 1)
    failure = struct('identifier', '', 'message', 'no error');
    try
        exactvlp(cases{k, 1}{:});
    catch failure
    end
    assert(strncmp(failure.identifier, 'exactvlp:', 9) && ~isempty(strfind(failure.message, cases{k, 2})), ...
        'want "%s", got "%s"', cases{k, 2}, failure.message);
end
end

function warnings()
same(warning_of(diet()), '');
same(warning_of(setfield(diet(), 'A', 1)), 'exactvlp:field');
same(warning_of(setfield(setfield(diet(), 'Y', eye(2)), 'Z', eye(2))), 'exactvlp:field');
same(warning_of(setfield(diet(), 'a', [1/3; 1])), 'exactvlp:input');
end

function [id, result] = warning_of(varargin)
lastwarn('', '');
evalc('result = exactvlp(varargin{:});');
[~, id] = lastwarn();
end

function run_page(page)
% Each matlab block is run, and must print the text block that follows it.
blocks = regexp(page, '```matlab\n([^`]*)```\s*```text\n([^`]*)```', 'tokens');
assert(~isempty(blocks) && numel(blocks) == numel(strfind(page, '```matlab')));
for block = blocks
    same(evalc(block{1}{1}), block{1}{2});
end
end
