function varargout = cubature_polyhedron_free(varargin)
%CUBATURE_POLYHEDRON_FREE  Tetrahedra-free rule, in the calling form of the paper's package.
%   XYZW = CUBATURE_POLYHEDRON_FREE(V, F, DEGREE) returns the rule of TFQ.RULE, with
%   a node in each row and its weight in the fourth column. V is m-by-3. F is a
%   matrix with a face in each row, or a cell array of index vectors.
%
%   XYZW = CUBATURE_POLYHEDRON_FREE(V, F, DEGREE, EXTRACTION_TYPE, SET_TYPE) chooses
%   the method. Either may be [] or left out.
%     EXTRACTION_TYPE  0     Lawson-Hanson with deviation maximization (default)
%                      1, 2  plain Lawson-Hanson
%                      3     pivoted QR, whose weights may be negative
%     SET_TYPE         []    points on chords of the solid (default, fastest)
%                      1     a tensor grid in the bounding box
%                      2     Halton points in the box, as in the paper
%                      3     uniform random points in the box, of a fixed seed
%
%   [XYZW, FLAG, STATS, XYZ_IN] = CUBATURE_POLYHEDRON_FREE(...) also returns
%     FLAG    1, or 0 if no positive rule was found. The call then gives the
%             warning tfq:cubature_polyhedron_free:noRule, and returns a rule
%             from pivoted QR on chords, whose weights may be negative.
%     STATS   a row for each round: its number from 0, points tried, points
%             inside, relative residual, and iterations of the solver. It is
%             [0 0 0 1 0] if the first round would need too many points.
%     XYZ_IN  the interior points that the nodes were chosen from
%
%   Example:
%     V = [0 0 0; 1 0 0; 1 1 0; 0 1 0; 0 0 1];                 % a pyramid
%     F = {[1 2 3 4], [1 2 5], [2 3 5], [3 4 5], [4 1 5]};
%     XYZW = cubature_polyhedron_free(V, F, 2);
%     XYZW(:, 4)' * (XYZW(:, 1) .* XYZW(:, 2))                 % 1/20
%
%   See also tfq.rule, cubature_polyhedron_tri.

[varargout{1:nargout}] = tfq_gateway('cubature_polyhedron_free', varargin{:});
end
