function varargout = monomial_moments(varargin)
%TFQ.MONOMIAL_MOMENTS  Integrals of the monomials over a solid.
%   M = TFQ.MONOMIAL_MOMENTS(V, F, DEGREE) returns a column of the integrals of
%   x^i y^j z^k for i + j + k <= DEGREE.
%
%   M = TFQ.MONOMIAL_MOMENTS(V, F, DEGREE, CENTER, SCALE) integrates the monomials
%   of ([x y z] - CENTER) ./ SCALE, as virtual elements need. Each of the two
%   is one number or three. If it is [] or left out, CENTER is 0 and SCALE is 1.
%
%   [M, EXPONENTS] = TFQ.MONOMIAL_MOMENTS(...) also returns a row [i j k] for each
%   moment, in the order 1, x, y, z, xx, xy, xz, yy, yz, zz, ...
%
%   The forms of the solid and the options are those of TFQ.RULE.
%
%   Example:
%     V = [0 0 0; 1 0 0; 1 1 0; 0 1 0; 0 0 1];                 % a pyramid
%     F = {[1 2 3 4], [1 2 5], [2 3 5], [3 4 5], [4 1 5]};
%     p = tfq.validate(V, F);
%     m = tfq.monomial_moments(V, F, 2, p.centroid, p.diameter);
%     m(10)                                                    % 1/240
%
%   See also tfq.chebyshev_moments, tfq.validate.

[varargout{1:nargout}] = tfq_gateway('tfq.monomial_moments', varargin{:});
end
