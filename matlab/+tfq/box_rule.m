function varargout = box_rule(varargin)
%TFQ.BOX_RULE  Quick rule in a box around the solid: neither positive nor interior.
%   [X, W] = TFQ.BOX_RULE(V, F, DEGREE) returns fixed nodes of a box around the
%   solid, and signed weights that integrate every polynomial of that degree
%   over the solid. Nodes may lie OUTSIDE and weights may be NEGATIVE, so use
%   it only for integrands that are smooth in the whole box.
%
%   [X, W, INFO] = TFQ.BOX_RULE(..., NAME, VALUE, ...) takes the forms of the solid
%   and the options of TFQ.RULE, and returns its INFO.
%
%   Example:
%     V = [0 0 0; 1 0 0; 1 1 0; 0 1 0; 0 0 1];                 % a pyramid
%     F = {[1 2 3 4], [1 2 5], [2 3 5], [3 4 5], [4 1 5]};
%     [X, w] = tfq.box_rule(V, F, 2);
%     w' * (X(:, 1) .* X(:, 2))                                % 1/20
%
%   See also tfq.rule, tfq.monomial_moments.

[varargout{1:nargout}] = tfq_gateway('tfq.box_rule', varargin{:});
end
