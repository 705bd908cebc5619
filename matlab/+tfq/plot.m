function [handles, varargout] = plot(varargin)
%TFQ.PLOT  Draw a solid, and the nodes of a rule sized by weight.
%   TFQ.PLOT(V, F) draws the edges of the solid in the current axes. It takes the
%   forms of TFQ.RULE, and also draws a solid that TFQ.VALIDATE refuses.
%
%   TFQ.PLOT(V, F, X, W) adds the nodes X, as discs whose area grows with the size
%   of the weight. They are blue, or red where the weight is negative.
%
%   H = TFQ.PLOT(...) returns the handles of the edges and of the nodes, in a column.
%
%   Example:
%     V = [0 0 0; 1 0 0; 1 1 0; 0 1 0; 0 0 1];                 % a pyramid
%     F = {[1 2 3 4], [1 2 5], [2 3 5], [3 4 5], [4 1 5]};
%     [X, w] = tfq.rule(V, F, 3);
%     tfq.plot(V, F, X, w)
%
%   See also tfq.rule, tfq.validate.

tfq.internal.check_outputs('plot', nargout, 1);
[edges, X, w] = tfq_gateway('tfq.plot', varargin{:});
if ~all(isfinite([X(:); w]))
    error('tfq:plot:notFinite', 'tfq.plot: X and w must be finite');
end
target = newplot();
% Edges alone, since faces would hide the nodes wherever transparency is missing.
drawn = line(edges(:, 1), edges(:, 2), edges(:, 3), 'Parent', target, 'Color', [0.3 0.3 0.3]);
if ~ishold(target)
    view(target, 3);
    axis(target, 'equal');
    axis(target, 'tight');
    grid(target, 'on');
end
if ~isempty(w)
    drawn(2, 1) = draw_nodes(target, X, w);
end
if nargout > 0
    handles = drawn;
end
end

function group = draw_nodes(target, X, w)
% A line for each size and sign, which every graphics toolkit draws quickly and alike.
smallest = 2;
largest = 10;
colors = [0 0.35 0.75; 0.85 0.15 0.1];
diameters = max(smallest, round(largest * sqrt(abs(w) / max(abs(w)))));
[styles, ~, style_of] = unique([diameters, 1 + (w < 0)], 'rows');
group = hggroup('Parent', target);
for style = 1:size(styles, 1)
    nodes = X(style_of == style, :);
    color = colors(styles(style, 2), :);
    line(nodes(:, 1), nodes(:, 2), nodes(:, 3), 'Parent', group, 'LineStyle', 'none', 'Marker', 'o', ...
         'MarkerSize', styles(style, 1), 'Color', color, 'MarkerFaceColor', color);
end
end
