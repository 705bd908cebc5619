function varargout = compact_rule(varargin)
%TFQ.COMPACT_RULE  Positive interior rule with about the nodes of one tetrahedron.
%   [X, W] = TFQ.COMPACT_RULE(V, F, DEGREE) keeps every promise of TFQ.RULE with
%   a quarter to a third of its nodes. It takes longer to make, and pays off
%   when the rule is used many times.
%
%   [X, W, INFO] = TFQ.COMPACT_RULE(..., 'Effort', E) trades time for nodes. E is
%   from 1 to 10, and 3 by default. The forms of the solid, the other options
%   and INFO are those of TFQ.RULE, but the residual may exceed Tolerance on any
%   solid, by an allowance for the rounding of V.
%
%   Example:
%     V = [0 0 0; 1 0 0; 1 1 0; 0 1 0; 0 0 1];                 % a pyramid
%     F = {[1 2 3 4], [1 2 5], [2 3 5], [3 4 5], [4 1 5]};
%     [X, w] = tfq.compact_rule(V, F, 4);
%     numel(w)                                                 % far under 35
%     w' * X(:, 3).^4                                          % 1/105
%
%   See also tfq.rule, tfq.mesh_rules.

[varargout{1:nargout}] = tfq_gateway('tfq.compact_rule', varargin{:});
end
