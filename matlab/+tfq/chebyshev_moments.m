function varargout = chebyshev_moments(varargin)
%TFQ.CHEBYSHEV_MOMENTS  Integrals of the product Chebyshev basis over a solid.
%   M = TFQ.CHEBYSHEV_MOMENTS(V, F, DEGREE) returns a column of the integrals of
%   T_i(u) T_j(v) T_k(w) for i + j + k <= DEGREE, where (u, v, w) maps the
%   solid's axis-parallel box onto [-1, 1]^3.
%
%   [M, EXPONENTS, BOUNDS] = TFQ.CHEBYSHEV_MOMENTS(...) also returns a row [i j k]
%   for each moment, in the order 1, x, y, z, xx, xy, xz, yy, yz, zz, ..., and
%   the box, whose lowest and highest corners are the two rows of BOUNDS.
%
%   The forms of the solid and the options are those of TFQ.RULE.
%
%   Example:
%     V = [0 0 0; 1 0 0; 1 1 0; 0 1 0; 0 0 1];                 % a pyramid
%     F = {[1 2 3 4], [1 2 5], [2 3 5], [3 4 5], [4 1 5]};
%     [m, exponents] = tfq.chebyshev_moments(V, F, 2);
%     m(ismember(exponents, [0 0 1], 'rows'))                  % -1/6
%
%   See also tfq.monomial_moments, tfq.box_rule.

[varargout{1:nargout}] = tfq_gateway('tfq.chebyshev_moments', varargin{:});
end
