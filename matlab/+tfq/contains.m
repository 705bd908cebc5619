function varargout = contains(varargin)
%TFQ.CONTAINS  Test which points are strictly inside a solid.
%   IN = TFQ.CONTAINS(V, F, P) returns a logical column with an entry for each row
%   of P, which is m-by-3. A point on the surface is not inside.
%
%   The forms of the solid and the options are those of TFQ.RULE.
%
%   Example:
%     V = [0 0 0; 1 0 0; 1 1 0; 0 1 0; 0 0 1];                 % a pyramid
%     F = {[1 2 3 4], [1 2 5], [2 3 5], [3 4 5], [4 1 5]};
%     tfq.contains(V, F, [0.2 0.2 0.2; 0.9 0.9 0.9])           % true, false
%
%   See also tfq.validate, tfq.rule.

[varargout{1:nargout}] = tfq_gateway('tfq.contains', varargin{:});
end
