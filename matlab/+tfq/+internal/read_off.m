function [V, F, varargout] = read_off(file, varargin)
%READ_OFF  The work of TFQ.READ_OFF.

tfq.internal.check_outputs('read_off', nargout, 2);
if nargin == 0
    file = [];
elseif nargin > 1
    error('tfq:read_off:tooManyArguments', 'tfq.read_off: too many arguments, by %d; see help tfq.read_off', ...
          nargin - 1);
elseif isa(file, 'string') && isscalar(file)
    file = char(file);
end
if ischar(file) && isrow(file) && ~isfile(file)
    id = fopen(file, 'r');
    if id >= 0
        file = fopen(id);
        fclose(id);
    end
end
try
    [V, F] = tfq_gateway('tfq.read_off', file);
catch failure
    error(strrep(failure.identifier, 'cannotAccessFile', 'cannotOpen'), '%s', failure.message);
end
end
