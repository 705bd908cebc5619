function tests = test_plot()
% What tfq.plot draws, in invisible figures.
tests = localfunctions();
end

function test_a_solid_alone_even_if_it_is_open()
window = figure();
cleanup = onCleanup(@() close(window));
[V, F] = unit_cube();
edges = tfq.plot(V, F(1:5, :));
assert(isscalar(edges) && isequal(get(gca(), 'Children'), edges) && ~ishold());
points = cell2mat(get(edges, {'XData', 'YData', 'ZData'})')';
assert(isequal(points(7:11, :), V(F(2, [1:4, 1]), :)) && size(points, 1) == 30 && all(isnan(points(6:6:end, 1))));
end

function test_nodes_are_sized_by_weight_and_coloured_by_sign()
window = figure();
cleanup = onCleanup(@() close(window));
[V, F] = unit_cube();
handles = tfq.plot(V, F, [0.1; 0.2; 0.3] * [1 1 1], [4 1 -1]);
node = @(x, property) get(findobj(handles(2), 'XData', x), property);
assert(node(0.1, 'MarkerSize') == 2 * node(0.2, 'MarkerSize') && node(0.2, 'MarkerSize') == node(0.3, 'MarkerSize'));
assert(isequal(node(0.1, 'Color'), node(0.2, 'Color')) && ~isequal(node(0.2, 'Color'), node(0.3, 'Color')));
hold('on');
tfq.plot(V + 2, F);
assert(numel(get(gca(), 'Children')) == 3);
hold('off');
tfq.plot(V, F);
assert(isscalar(get(gca(), 'Children')));
end

function test_bad_calls_open_no_figure()
[V, F] = unit_cube();
assert_error(@() tfq.plot(V, F, V), 'tfq:plot:tooFewArguments', 'w is missing');
assert_error(@() tfq.plot(V, F, V, NaN(8, 1)), 'tfq:plot:notFinite', 'finite');
assert_error(@() tfq.plot(V, F + 1), 'tfq:plot:badIndex', 'F\(2, 3\) is 9');
assert(isempty(get(0, 'Children')));
end
