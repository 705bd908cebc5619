function varargout = cubature_polyhedron_tri(varargin)
%CUBATURE_POLYHEDRON_TRI  Composite rule, in the calling form of the paper's package.
%   XYZW = CUBATURE_POLYHEDRON_TRI(V, DEGREE, T) returns the rule of
%   TFQ.COMPOSITE_RULE, with a node in each row and its weight in the fourth
%   column. V is m-by-3, and T has the four vertex indices of a tetrahedron in
%   each row. DEGREE is from 0 to 100.
%
%   [XYZW, XYZW_C] = CUBATURE_POLYHEDRON_TRI(V, DEGREE, T) also compresses the rule
%   to at most (DEGREE+1)(DEGREE+2)(DEGREE+3)/6 of its nodes, with positive
%   weights. DEGREE is then at most 20.
%
%   Example:
%     V = [0 0 0; 1 0 0; 1 1 0; 0 1 0; 0 0 1];                 % a pyramid
%     T = [1 2 3 5; 1 3 4 5];
%     [XYZW, XYZW_C] = cubature_polyhedron_tri(V, 4, T);
%     XYZW_C(:, 4)' * XYZW_C(:, 3).^4                          % 1/105
%
%   See also tfq.composite_rule, tfq.compress_rule, cubature_polyhedron_free.

[varargout{1:nargout}] = tfq_gateway('cubature_polyhedron_tri', varargin{:});
end
