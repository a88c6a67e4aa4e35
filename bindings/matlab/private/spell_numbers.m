function texts = spell_numbers(values, name)
%SPELL_NUMBERS Return a column of exact texts for an array of numbers or of texts.
%   A float stands for its shortest decimal. What is not finite is spelled
%   Inf, -Inf or NaN. NAME is for messages.
if isstring(values)
    values = cellstr(values);
end
if iscell(values)
    texts = spell_cells(values(:), name);
    return
end
if ~(isnumeric(values) || islogical(values)) || ~isreal(values)
    raise('input', '%s must hold real numbers, or be a cell array such as {''1/3'', 2}', name);
end
[distinct, ~, position] = unique(full(values(:)));
if isfloat(distinct)
    texts = shortest_decimals(distinct);
elseif any(distinct < 0)
    texts = print_each('%d', distinct);
else
    texts = print_each('%u', distinct);
end
texts = texts(position(:));
end

function texts = spell_cells(texts, name)
number = '^[+-]?(\d+/\d*[1-9]\d*|(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?|Inf)$';
for k = 1:numel(texts)
    if ischar(texts{k}) && isrow(texts{k}) && ~isempty(regexp(strtrim(texts{k}), number, 'once'))
        texts{k} = regexprep(strtrim(texts{k}), '^\+', '');
    elseif (isnumeric(texts{k}) || islogical(texts{k})) && isscalar(texts{k})
        texts(k) = spell_numbers(texts{k}, name);
    else
        raise('input', '%s{%d} is neither a number nor a text such as ''1/3''', name, k);
    end
end
end

function texts = shortest_decimals(x)
% Add digits until the decimal reads back as x. Below the digits that every normal
% float keeps, printing drops the zeros by itself.
texts = cell(size(x));
texts(~isfinite(x)) = print_each('%f', x(~isfinite(x)));
always_kept = 15 - 9 * isa(x, 'single');
subnormal = abs(x) < realmin(class(x));
[mantissa, ~] = log2(abs(x));
open = isfinite(x);
for digits = 1:17
    tried = find(open & (subnormal | digits >= always_kept));
    [texts, open] = accept(texts, open, x, tried, print_each(sprintf('%%.%dg', digits), x(tried)));
    % Above a power of two the floats lie twice as far apart, so the next decimal may do.
    tried = tried(open(tried) & mantissa(tried) == 0.5);
    rounded = print_each(sprintf('%%.%de', digits - 1), x(tried));
    [texts, open] = accept(texts, open, x, tried, cellfun(@next_decimal, rounded, 'UniformOutput', false));
end
end

function [texts, open] = accept(texts, open, x, tried, candidates)
fits = cast(str2double(candidates), class(x)) == x(tried);
texts(tried(fits)) = candidates(fits);
open(tried(fits)) = false;
end

function text = next_decimal(text)
last = find(text == 'e') - 1;
text(last) = char(min(text(last) + 1, double('9'))); % with a carry it is shorter, and has been tried
end
