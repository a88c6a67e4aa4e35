function texts = print_each(template, values)
%PRINT_EACH Return a column with one text for each row of VALUES.
texts = cell(0, 1);
if ~isempty(values)
    joined = sprintf([template '\n'], values.');
    ends = joined == newline;
    texts = mat2cell(joined(~ends), 1, diff([0, find(ends)]) - 1).';
end
end
