function raise(kind, template, varargin)
%RAISE Raise the error exactvlp:KIND.
error(['exactvlp:' kind], 'exactvlp: %s', sprintf(template, varargin{:}));
end
