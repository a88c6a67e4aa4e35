function values = nearest_doubles(texts)
%NEAREST_DOUBLES Round a cell array of integers and fractions, given as text.
%   Numbers of up to 15 digits are exact as doubles, so one division rounds
%   correctly. Longer ones may overflow, and are divided as at school, to over 30
%   digits: only a fraction that close to a tie can be rounded the other way.
values = zeros(size(texts));
if isempty(texts)
    return
end
[distinct, ~, position] = unique(texts(:));
numerators = regexprep(distinct, '^-|/.*', '');
denominators = regexprep(regexprep(distinct, '^[^/]*$', '1'), '.*/', '');
long = max(cellfun('length', numerators), cellfun('length', denominators)) > 15;
sizes = zeros(size(distinct));
sizes(~long) = str2double(numerators(~long)) ./ str2double(denominators(~long));
if any(long)
    sizes(long) = long_quotients(numerators(long), denominators(long));
end
signed = sizes .* (1 - 2 * strncmp(distinct, '-', 1));
values(:) = signed(position);
end

function values = long_quotients(numerators, denominators)
% All at once, with one row of limbs for each number. A limb of the quotient is only
% estimated, and the next makes up for it. All sums stay far below 2^53.
base = 1e4;
count = 11;
remainder = leading_limbs(numerators, count);
divisor = leading_limbs(denominators, count);
weights = base .^ -(0:count - 1).';
quotient = zeros(size(remainder));
for k = 1:count
    quotient(:, k) = floor((remainder * weights) ./ (divisor * weights));
    remainder = remainder - quotient(:, k) .* divisor;
    remainder = [base * remainder(:, 1) + remainder(:, 2), remainder(:, 3:end), zeros(size(remainder, 1), 1)];
end
for k = count:-1:2
    carry = floor(quotient(:, k) / base);
    quotient(:, k - 1:k) = quotient(:, k - 1:k) + carry * [1, -base];
end
exponents = cellfun('length', numerators) - cellfun('length', denominators);
values = str2double(print_each(['%d.' repmat('%04d', 1, count - 1) 'e%d'], [quotient, exponents]));
values(isnan(values)) = Inf; % Octave's answer to an overflow
end

function limbs = leading_limbs(texts, count)
digits = cellfun(@(text) text(1:min(end, 4 * count)), texts, 'UniformOutput', false);
digits = char([digits; {blanks(4 * count)}]);
digits = max(digits(1:end - 1, :) - '0', 0);
limbs = digits * kron(eye(count), [1000; 100; 10; 1]);
end
