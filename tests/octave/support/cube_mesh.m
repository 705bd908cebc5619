function [V, cells, G, boxes] = cube_mesh(side)
% A block of side^3 unit cubes, as mVEM's cells and as an MRST grid, and each cell's box [low, high].
% The two copies of a face in `cells` start at different vertices, and some turn the other way.
[x, y, z] = ndgrid(0:side);
V = [x(:), y(:), z(:)];
lows = V(all(V < side, 2), :);
boxes = [lows, lows + 1];
[corners, faces] = unit_cube();
cells = cell(side^3, 1);
loops = zeros(0, 4);
for c = 1:side^3
    numbers = 1 + (lows(c, :) + corners) * (side + 1) .^ (0:2)';
    loops = [loops; numbers(faces)]; %#ok<AGROW>
    turned = circshift(numbers(faces), c, 2);
    if mod(c, 3) == 0
        turned = fliplr(turned);
    end
    cells{c} = num2cell(turned, 2);
end
[loops, ~, cell_faces] = unique(loops, 'rows');
G.nodes.coords = V;
G.faces = struct('nodePos', int32(1:4:numel(loops) + 1)', 'nodes', int32(reshape(loops', [], 1)));
G.cells = struct('facePos', (1:6:6 * side^3 + 1)', 'faces', [cell_faces(:), repmat((1:6)', side^3, 1)]);
G.type = {'tensorGrid'};
end
