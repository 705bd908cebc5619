function [handles, varargout] = plot(varargin)
%PLOT  The work of TFQ.PLOT.

tfq.internal.check_outputs('plot', nargout, 1);
% A struct or an object stands for both V and F.
count = min(nargin, 2 - (nargin > 0 && (isstruct(varargin{1}) || isobject(varargin{1}))));
shape = tfq_gateway('tfq.plot', varargin{1:count});
if any(shape.face_vertices > size(shape.vertices, 1))
    error('tfq:plot:badIndex', 'tfq.plot: a face has the vertex %d, but there are %d', ...
          max(shape.face_vertices), size(shape.vertices, 1));
end
[X, w] = nodes_and_weights(varargin(count + 1:end), size(shape.vertices, 2));
% The azimuth and the elevation of VIEW(3).
angles = [-37.5, 30];
% Edges alone, since faces would hide the nodes wherever transparency is missing.
edges = tfq.internal.outline(shape, angles);
target = newplot();
drawn = draw_line(edges, 'Parent', target, 'Color', [0.3 0.3 0.3]);
if ~isempty(w)
    drawn(2, 1) = draw_nodes(target, X, w);
end
if ~ishold(target)
    tfq.internal.frame_axes(target, [edges; X], angles);
end
if nargout > 0
    handles = drawn;
end
end

function [X, w] = nodes_and_weights(inputs, dimension)
if isempty(inputs)
    inputs = {zeros(0, dimension), []};
elseif isscalar(inputs)
    error('tfq:plot:tooFewArguments', 'tfq.plot: w is missing; see help tfq.plot');
elseif numel(inputs) > 2
    error('tfq:plot:tooManyArguments', 'tfq.plot: too many arguments, by %d; see help tfq.plot', numel(inputs) - 2);
end
[X, w] = inputs{:};
if ~(isnumeric(X) && isreal(X) && isnumeric(w) && isreal(w) && isequal(size(X), [numel(w), dimension]))
    error('tfq:plot:badArgument', 'tfq.plot: X must be a real m-by-%d matrix, and w must have m weights', dimension);
end
X = double(full(X));
w = double(full(w(:)));
if ~all(isfinite([X(:); w]))
    error('tfq:plot:notFinite', 'tfq.plot: X and w must be finite');
end
end

function handle = draw_line(points, varargin)
coordinates = num2cell(points, 1);
handle = line(coordinates{:}, varargin{:});
end

function group = draw_nodes(target, X, w)
% A line for each size and sign, which every graphics toolkit draws quickly and alike.
smallest = 2;
% Thousands of large discs would hide each other and the edges.
largest = min(10, max(3, 150 / sqrt(numel(w))));
colors = [0 0.35 0.75; 0.85 0.15 0.1];
diameters = max(smallest, round(largest * sqrt(abs(w) / max(abs(w)))));
[styles, ~, style_of] = unique([diameters, 1 + (w < 0)], 'rows');
group = hggroup('Parent', target);
for style = 1:size(styles, 1)
    color = colors(styles(style, 2), :);
    draw_line(X(style_of == style, :), 'Parent', group, 'LineStyle', 'none', 'Marker', 'o', ...
              'MarkerSize', styles(style, 1), 'Color', color, 'MarkerFaceColor', color);
end
end
