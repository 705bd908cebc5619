function varargout = compress_rule(varargin)
%TFQ.COMPRESS_RULE  Compress a positive rule to a few of its own nodes.
%   [Y, U] = TFQ.COMPRESS_RULE(X, W, DEGREE) keeps at most
%   (DEGREE+1)(DEGREE+2)(DEGREE+3)/6 rows of X, which is m-by-3, and gives them
%   positive weights U, such that U' * p(Y) equals W' * p(X) for every
%   polynomial p of that degree. The nodes may lie on a plane or a surface.
%   X may also be m-by-2, as from TFQ.POLYGON_RULE, and Y then has two columns.
%
%   [Y, U, INDICES] = TFQ.COMPRESS_RULE(...) also returns the rows that were kept:
%   Y is X(INDICES, :).
%
%   [Y, U, INDICES, INFO] = TFQ.COMPRESS_RULE(..., NAME, VALUE, ...) takes the
%   options of TFQ.RULE, and returns its INFO.
%
%   Example:
%     V = [0 0 0; 1 0 0; 1 1 0; 0 1 0; 0 0 1];                 % a pyramid
%     T = [1 2 3 5; 1 3 4 5];
%     [X, w] = tfq.composite_rule(V, T, 10);
%     [Y, u] = tfq.compress_rule(X, w, 2);                     % at most 10 nodes
%     u' * (Y(:, 1) .* Y(:, 2))                                % 1/20
%
%   See also tfq.composite_rule, tfq.star_rule.

[varargout{1:nargout}] = tfq_gateway('tfq.compress_rule', varargin{:});
end
