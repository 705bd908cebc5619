function check_dg()
%CHECK_DG  Test the DG example: its meshes, the patch test and the orders of convergence.

    check_mesh();
    check_patch();
    degrees = 1:3;
    [~, orders] = dg_convergence([4, 8], degrees);
    assert(all(abs(orders(end, :) - (degrees + 1)) < 0.25), 'The order is not p + 1.');
    fprintf('The DG example passed.\n');
end

function check_mesh()
% The cells fill the cube, and the faces with one neighbour are the cube's surface.
    [V, cells] = voronoi_mesh(3, 7);
    [~, w] = tfq.mesh_rules(V, cells, 0);
    assert(abs(sum(w) - 1) < 1e-14);
    [~, w, ~, face, info] = tfq.face_rules(V, cells, 0);
    outer = any(info.neighbors(face, :) == 0, 2);
    assert(abs(sum(w(outer)) - 6) < 1e-13);
    assert(isequal(V, voronoi_mesh(3, 7)) && ~isequal(V, voronoi_mesh(3, 8)));
end

function check_patch()
% A solution that is a polynomial of degree p is found exactly.
    [V, cells] = voronoi_mesh(3, 2);
    plane = @(x, y, z) (1 + x - 2 * y + 2 * z) / 3;   % its gradient has length 1
    for p = 1:3
        exact = @(x, y, z) plane(x, y, z).^p;
        source = @(x, y, z) -p * (p - 1) * plane(x, y, z).^max(p - 2, 0);
        [u, space] = dg_poisson(V, cells, p, source, exact);
        l2_error = dg_error(V, cells, space, u, exact);
        assert(l2_error < 1e-12, 'The patch test of degree %d errs by %g.', p, l2_error);
    end
end
