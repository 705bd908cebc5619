function varargout = composite_rule(varargin)
%TFQ.COMPOSITE_RULE  Composite rule on given tetrahedra.
%   [X, W] = TFQ.COMPOSITE_RULE(V, T, DEGREE) puts a positive interior rule on each
%   tetrahedron. V is m-by-3, and T has the four vertex indices of a
%   tetrahedron in each row, in any order. DEGREE is from 0 to 100. The rules
%   are near-minimal up to degree 20, and conical products above.
%
%   [X, W] = TFQ.COMPOSITE_RULE(S, DEGREE) takes a triangulation of tetrahedra, or
%   an alphaShape.
%
%   [X, W, INFO] = TFQ.COMPOSITE_RULE(..., NAME, VALUE, ...) takes the options of
%   TFQ.RULE, and returns its INFO.
%
%   Example:
%     V = [0 0 0; 1 0 0; 1 1 0; 0 1 0; 0 0 1];                 % a pyramid
%     T = [1 2 3 5; 1 3 4 5];
%     [X, w] = tfq.composite_rule(V, T, 2);
%     w' * (X(:, 1) .* X(:, 2))                                % 1/20
%
%   See also tfq.compress_rule, tfq.star_rule, cubature_polyhedron_tri.

[varargout{1:nargout}] = tfq_gateway('tfq.composite_rule', varargin{:});
end
