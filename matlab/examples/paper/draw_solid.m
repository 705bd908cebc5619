function draw_solid(V, F, X, w)
%DRAW_SOLID  A shaded, flat drawing of a solid with the outward triangles F, for print.
%   DRAW_SOLID(V, F) draws it opaque, within the unit circle. DRAW_SOLID(V, F, X, W) draws
%   it like glass, with a disc for each node whose area goes with the weight.
%
%   TFQ.PLOT gives a view that one can turn. This one does its own projection, because
%   Octave without a display has neither lighting nor transparency.

    project = camera(V(unique(F), :));
    V = project(V);
    normals = cross(V(F(:, 2), :) - V(F(:, 1), :), V(F(:, 3), :) - V(F(:, 1), :), 2);
    normals = normals ./ sqrt(sum(normals.^2, 2));
    brightness = abs(normals * [-0.4; 0.6; 0.69]);
    ink = [0.1, 0.2, 0.35];

    % The triangles that face the eye, the farthest first.
    [~, order] = sort(sum(reshape(V(F, 3), [], 3), 2));
    order = order(normals(order, 3) > 0);

    if nargin < 3
        colors = [0.2, 0.4, 0.65] + brightness .* [0.55, 0.48, 0.35];
        patch('Vertices', V(:, 1:2), 'Faces', F(order, :), 'FaceVertexCData', colors(order, :), ...
              'FaceColor', 'flat', 'EdgeColor', ink);
    else
        colors = [0.5, 0.68, 0.88] + brightness .* [0.42, 0.29, 0.12];
        creases = find_creases(F, normals);
        for t = order'
            patch(V(F(t, :), 1), V(F(t, :), 2), colors(t, :), 'EdgeColor', colors(t, :));
            draw_edges(V, creases(all(ismember(creases, F(t, :)), 2), :), ink, 2);
        end
        draw_edges(V, creases, [0.4, 0.52, 0.68], 0.5);
        draw_discs(project(X), 0.25 * sqrt(w / sum(w)));
    end
    set(gca, 'XLim', [-1.02, 1.02], 'YLim', [-1.02, 1.02], 'DataAspectRatio', [1, 1, 1], ...
        'Visible', 'off');
end

function project = camera(V)
% Looks a little aslant at the solid's flattest side, where a hole shows best.
% The projection gives right, up and toward the eye.
    center = mean(V, 1);
    [~, ~, frame] = svd(V - center, 0);
    frame(:, 3) = cross(frame(:, 1), frame(:, 2));
    tilt = 38;
    frame = frame * [1, 0, 0; 0, cosd(tilt), -sind(tilt); 0, sind(tilt), cosd(tilt)];
    seen = V * frame;
    middle = (max(seen) + min(seen)) / 2;
    radius = max(hypot(seen(:, 1) - middle(1), seen(:, 2) - middle(2)));
    project = @(X) (X * frame - middle) / radius;
end

function draw_discs(X, radii)
    [~, order] = sort(X(:, 3));
    around = (1:24)' * pi / 12;
    x = X(order, 1)' + cos(around) * radii(order)';
    y = X(order, 2)' + sin(around) * radii(order)';
    patch(x, y, [0.95, 0.45, 0.1], 'EdgeColor', [0.5, 0.2, 0]);
end

function creases = find_creases(F, normals)
% The triangles' sides, but not those inside a flat face.
    sides = sort([F(:, [1, 2]); F(:, [2, 3]); F(:, [3, 1])], 2);
    [~, ~, side] = unique([sides, repmat(round(1e6 * normals), 3, 1)], 'rows');
    copies = accumarray(side(:), 1);
    creases = unique(sides(copies(side) == 1, :), 'rows');
end

function draw_edges(V, edges, color, width)
% One line, which a NaN breaks after each edge.
    V(end + 1, :) = NaN;
    ends = [edges, repmat(size(V, 1), size(edges, 1), 1)]';
    line(V(ends, 1), V(ends, 2), 'Color', color, 'LineWidth', width);
end
