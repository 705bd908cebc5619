function [F, volume] = tetrahedra_boundary(V, T)
%TETRAHEDRA_BOUNDARY  The outward triangles that bound a set of tetrahedra.
%   [F, VOLUME] = TETRAHEDRA_BOUNDARY(V, T) takes tetrahedra that turn either way,
%   and also adds up their volumes.

    edge = @(corner) V(T(:, corner), :) - V(T(:, 1), :);
    volumes = dot(cross(edge(2), edge(3), 2), edge(4), 2) / 6;
    volume = sum(abs(volumes));
    T(volumes < 0, :) = T(volumes < 0, [2, 1, 3, 4]);

    F = [T(:, [1, 3, 2]); T(:, [1, 2, 4]); T(:, [2, 3, 4]); T(:, [1, 4, 3])];
    [~, ~, triangle] = unique(sort(F, 2), 'rows');
    copies = accumarray(triangle(:), 1);
    F = F(copies(triangle) == 1, :);
end
