function points = outline(shape, angles)
%OUTLINE  What TFQ.PLOT draws of a solid or a mesh: rows of points, with a row of NaN between lines.
%   SHAPE has the fields of a mesh, where a solid has no cells. ANGLES are those of the view.

% With more faces than these, their edges run together in a figure of the usual size.
most_of_solid = 200;
most_inside_mesh = 100;
most_on_boundary = 2500;

V = shape.vertices;
sizes = diff(shape.face_offsets);
is_solid = numel(shape.cell_offsets) <= 2;
uses = accumarray(shape.cell_faces, 1, size(sizes));
drawn = uses > 0 | isempty(shape.cell_faces);
if size(V, 2) == 3 && ~is_solid && nnz(drawn) > most_inside_mesh
    drawn = uses == 1;
end
corners = shape.face_vertices(list_of_items(sizes, drawn));
sizes = sizes(drawn & sizes > 0);
if isempty(sizes)
    points = NaN(1, size(V, 2));
    return
end
if size(V, 2) == 3 && numel(sizes) > most_of_solid + ~is_solid * (most_on_boundary - most_of_solid)
    corners = reshape(feature_edges(V, corners, sizes, angles)', [], 1);
    sizes = repmat(2, numel(corners) / 2, 1);
end

% Each loop, then its first corner again unless it is one edge, then a gap.
V(end + 1, :) = NaN;
closed = sizes > 2;
ends = cumsum(sizes + closed + 1);
order = repmat(size(V, 1), max([ends; 1]), 1);
is_corner = true(size(order));
is_corner([ends; ends(closed) - 1; end]) = false;
order(is_corner) = corners;
order(ends(closed) - 1) = order(ends(closed) - 1 - sizes(closed));
points = V(order, :);
end

function values = list_of_items(sizes, of_list)
% Repeats each list's value for each of its items.
values = of_list(zeros(0, 1));
if any(sizes)
    values = reshape(repelem(of_list, sizes), [], 1);
end
end

function edges = feature_edges(V, corners, sizes, angles)
% The edges at which the surface has a crease, ends, branches, or turns away from the viewer.
crease_degrees = 30;

% Files often repeat a vertex for each of its faces.
[~, first, same] = unique(V, 'rows');
from = reshape(first(same(corners)), [], 1);
face = list_of_items(sizes, (1:numel(sizes))');
last = cumsum(sizes);
next = (2:numel(from) + 1)';
next(last) = last - sizes + 1;
to = from(next);
origin = V(from(last(face)), :);
normals = sparse(face, 1:numel(face), 1) * cross(V(from, :) - origin, V(to, :) - origin, 2);
normals = normals ./ sqrt(sum(normals .^ 2, 2));

% Faces may turn either way. Two agree if they run along their edge in opposite directions.
sides = find(from ~= to);
[edges, ~, edge] = unique(sort([from(sides), to(sides)], 2), 'rows');
[~, order] = sort(edge);
sides = sides(order);
counts = accumarray(edge(:), 1);
last = cumsum(counts);
normal_at = @(side) normals(face(side), :) .* sign(to(side) - from(side));
one = normal_at(sides(last - counts + 1));
other = -normal_at(sides(last));
viewer = [sind(angles(1)) * cosd(angles(2)); -cosd(angles(1)) * cosd(angles(2)); sind(angles(2))];
is_crease = sum(one .* other, 2) < cosd(crease_degrees);
edges = edges(counts ~= 2 | is_crease | (one * viewer) .* (other * viewer) < 0, :);
end
