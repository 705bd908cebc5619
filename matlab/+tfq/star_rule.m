function varargout = star_rule(varargin)
%TFQ.STAR_RULE  Composite rule on a star-shaped solid.
%   [X, W] = TFQ.STAR_RULE(V, F, DEGREE) finds a centre that sees every face, and
%   puts a rule on each tetrahedron between it and the surface. The rule is
%   positive and interior, has many nodes, and goes up to degree 100. Without
%   such a centre, the error is tfq:star_rule:notStarShaped.
%
%   [X, W, INFO] = TFQ.STAR_RULE(..., NAME, VALUE, ...) takes the forms of the
%   solid and the options of TFQ.RULE, and returns its INFO.
%
%   Example:
%     V = [0 0 0; 1 0 0; 1 1 0; 0 1 0; 0 0 1];                 % a pyramid
%     F = {[1 2 3 4], [1 2 5], [2 3 5], [3 4 5], [4 1 5]};
%     [X, w] = tfq.star_rule(V, F, 21);
%     w' * X(:, 3).^21                                         % 1/6072
%
%   See also tfq.composite_rule, tfq.compress_rule, tfq.rule.

[varargout{1:nargout}] = tfq_gateway('tfq.star_rule', varargin{:});
end
