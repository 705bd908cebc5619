function domains = default_domains()
%DEFAULT_DOMAINS  Three polyhedra of the paper's three kinds.
%   DOMAINS = DEFAULT_DOMAINS() is a nonconvex coil, a sphere of 760 facets and a ring.
%   Each has a name, vertices V, triangular facets F, tetrahedra T, and the paper's
%   point P0, which lies inside it.
%
%   See also READ_DOMAINS.

    domains = [tube('coil', linspace(0, 1.6 * pi, 6), 0.11, false), ...
               faceted_sphere(20), ...
               tube('ring', (0:4) * 2 * pi / 5, 0, true)];
end

function domain = tube(name, angles, pitch, closed)
% A triangle swept around the z axis, rising by PITCH a radian.
    [corner, turn] = ndgrid([0, 2, 4] * pi / 3, angles);
    radius = 0.4 + 0.2 * cos(corner(:));
    V = [radius .* cos(turn(:)), radius .* sin(turn(:)), ...
         0.2 * sin(corner(:)) + pitch * turn(:)];

    % Any four vertices in a row make a tetrahedron, three of them to each prism.
    count = size(V, 1);
    T = mod((0:count - 1)' + (0:3), count) + 1;
    if ~closed
        T = T(1:end - 3, :);
    end

    P0 = [1.5, 1.5, 1.5];
    middle_prism = 7:12;
    domain = from_tetrahedra(name, V - mean(V(middle_prism, :), 1) + P0, T, P0);
end

function domain = faceted_sphere(patches)
% The unit sphere around P0, in patches of longitude and latitude, coned from P0.
    [longitude, latitude] = ndgrid((1:patches) * 2 * pi / patches, ...
                                   (1:patches - 1) * pi / patches - pi / 2);
    [x, y, z] = sph2cart(longitude(:), latitude(:), 1);
    V = [x, y, z; 0, 0, -1; 0, 0, 1; 0, 0, 0];
    south = numel(x) + 1;
    north = numel(x) + 2;
    center = numel(x) + 3;

    west = [repmat(south, patches, 1), reshape(1:numel(x), patches, []), repmat(north, patches, 1)];
    east = circshift(west, -1, 1);
    band = @(corners, first) reshape(corners(:, first:first + patches - 2), [], 1);
    F = [band(west, 1), band(east, 2), band(west, 2)
         band(west, 2), band(east, 2), band(east, 3)];

    P0 = [1, 1, 1];
    domain = from_tetrahedra('sphere', V + P0, [F, repmat(center, size(F, 1), 1)], P0);
end

function domain = from_tetrahedra(name, V, T, P0)
    domain = struct('name', name, 'V', V, 'F', tetrahedra_boundary(V, T), 'T', T, 'P0', P0);
end
