function result = exactvlp(vlp, varargin)
%EXACTVLP Solve a vector linear program in exact arithmetic.
%   RESULT = EXACTVLP(VLP) minimises P*x subject to a <= B*x <= b and
%   l <= x <= s. VLP is the struct that Bensolve takes:
%
%     P        objectives, one in each row
%     B        constraints, one in each row
%     a, b     their lower and upper bounds; by default -Inf and Inf
%     l, s     those of the variables, also called lb and ub; by default -Inf and Inf
%     Y        generators of the ordering cone, one in each column; or
%     Z        generators of its dual cone; without both, it is the orthant
%     c        the duality parameter
%     opt_dir  1 to minimise, which is the default, or -1 to maximise
%
%   A double stands for its shortest decimal, so 0.1 is 1/10. For other exact
%   numbers, give a cell array such as {'1/3', 2}.
%
%   RESULT has the status, and a matrix of doubles with one row for each of the
%   image's vertices, rays, lines, inequalities and equations, and for the points
%   and directions x that generate it. A row [b, a] means b + a*y >= 0, or = 0.
%   RESULT.exact has the same matrices as cell arrays of fractions.
%
%   RESULT = EXACTVLP(VLP, NAME, VALUE, ...) passes on the flags of the command
%   "exactvlp solve", as in 'eps', 0.01 or 'time_limit', 60. Further names are:
%
%     'command'   the path of the program; by default EXACTVLP_COMMAND from the
%                 environment, or else exactvlp on the PATH
%     'problem'   a file in which to keep the problem, for 'certificate'
%     'solution'  false to do without the points and directions
%
%   Example:
%     vlp = struct('B', [2 1; 1 2], 'a', [1; 1], 'l', [0; 0], 'P', eye(2));
%     result = exactvlp(vlp);
%     result.exact.vertices

if nargin < 1
    raise('input', 'the struct of the problem is missing');
end
options = read_options(varargin);
[problem, objectives, variables] = encode_problem(vlp);

folder = tempname();
[made, cause] = mkdir(folder);
if ~made
    raise('file', 'cannot make the folder %s: %s', folder, cause);
end
cleanup = onCleanup(@() remove_folder(folder));
problem_file = fullfile(folder, 'vlp');
write_file(problem_file, problem);
if ~isempty(options.problem)
    run_command(options.command, {'export', problem_file, '--quiet', '--format=json', ['--output=' options.problem]}, folder);
end
output = run_command(options.command, [{'solve', problem_file, '--json'}, options.flags], folder);
result = decode_result(output, objectives, variables);
end

function write_file(path, text)
[file, cause] = fopen(path, 'w');
if file < 0
    raise('file', 'cannot write %s: %s', path, cause);
end
written = fwrite(file, text);
if fclose(file) ~= 0 || written ~= numel(text)
    raise('file', 'cannot write %s', path);
end
end

function remove_folder(folder)
% Octave's delete reads a path as a pattern, and its rmdir may ask before it recurses.
if exist('OCTAVE_VERSION', 'builtin')
    confirm_recursive_rmdir(false, 'local');
end
[~] = rmdir(folder, 's');
end
