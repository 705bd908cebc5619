function [V, cells] = voronoi_mesh(n, seed)
%VORONOI_MESH  A random Voronoi mesh of the unit cube.
%   [V, CELLS] = VORONOI_MESH(N, SEED) has N^3 cells, whose sites are scattered
%   one to each box of a regular grid. CELLS{c}{f} lists the rows of V around face f
%   of cell c, which is the form that TFQ.MESH_RULES and TFQ.FACE_RULES take.
%
%   See also DG_POISSON.

    previous = rng(seed);
    [i, j, k] = ndgrid(0:n - 1);
    sites = ([i(:), j(:), k(:)] + 0.1 + 0.8 * rand(n^3, 3)) / n;
    rng(previous);

    % A wall of the cube lies halfway between each site and its mirror image,
    % so the images cut the cells off exactly at the walls.
    points = sites;
    for dim = 1:3
        for wall = [0, 1]
            images = sites;
            images(:, dim) = 2 * wall - sites(:, dim);
            points = [points; images]; %#ok<AGROW>
        end
    end
    [V, corners] = voronoin(points, {'Qbb'});

    % touches(v, p) is 1 where vertex v is a corner of the region of point p.
    region = repelem(1:numel(corners), cellfun(@numel, corners(:)'));
    touches = sparse([corners{:}], region, 1);
    used = any(touches(:, 1:n^3), 2);
    V = V(used, :);
    touches = touches(used, :);

    % Two regions that share three corners or more share a face.
    [second, first] = find(tril(touches' * touches(:, 1:n^3), -1) >= 3);
    cells = repmat({{}}, n^3, 1);
    for f = 1:numel(first)
        a = first(f);
        b = second(f);
        face = sort_around(V, find(touches(:, a) .* touches(:, b)), points(b, :) - points(a, :));
        cells{a}{end + 1} = face;
        if b <= n^3
            cells{b}{end + 1} = face;
        end
    end
end

function face = sort_around(V, face, normal)
% Puts the corners of a convex face in order. Either way round will do for tfq.
    offsets = V(face, :) - sum(V(face, :), 1) / numel(face);
    [frame, ~] = qr(normal');
    [~, order] = sort(atan2(offsets * frame(:, 3), offsets * frame(:, 2)));
    face = face(order)';
end
