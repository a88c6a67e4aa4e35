function fail(kind, template, varargin)
%FAIL Raise the error exactvlp:KIND.
error(['exactvlp:' kind], ['exactvlp: ' template], varargin{:});
end
