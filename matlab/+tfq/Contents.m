% TFQ  tetrafreeq: positive interior quadrature rules on any polyhedron.
%
% Rules on a solid
%   tfq.rule               - At most N positive interior nodes, without tetrahedra.
%   tfq.compact_rule       - The same, with about the nodes of one tetrahedron.
%   tfq.box_rule           - The quickest, but neither positive nor interior.
%   tfq.star_rule          - Composite rule on a star-shaped solid.
%   tfq.composite_rule     - Composite rule on given tetrahedra.
%   tfq.compress_rule      - Compress a positive rule to N of its nodes.
%
% Meshes and polygons
%   tfq.mesh_rules         - A rule for each cell.
%   tfq.face_rules         - A rule for each face, with normals and neighbours.
%   tfq.polygon_rule       - A rule on a polygon of the plane.
%
% Integrals
%   tfq.integrate          - Integrate a function.
%   tfq.monomial_moments   - Integrals of the monomials.
%   tfq.chebyshev_moments  - Integrals of the product Chebyshev basis.
%
% Solids
%   tfq.validate           - Check a solid, and measure it.
%   tfq.contains           - Test which points are inside.
%   tfq.plot               - Draw a solid and a rule.
%   tfq.read_off           - Read an OFF file.
%
% Other
%   tfq.status_name           - The name of a status number.
%   tfq.version               - The version of the library.
%   cubature_polyhedron_free  - tfq.rule, as the paper's package calls it.
%   cubature_polyhedron_tri   - Composite and compressed rules, likewise.
