function tests = test_files()
% Reading solids and meshes, and writing meshes and rules.
tests = localfunctions();
end

function test_faces_of_one_length_are_a_matrix()
[file, cleanup] = scratch([' pi', native2unicode(uint8([195 168]), 'UTF-8'), 'ce.STL']); %#ok<ASGLU>
corners = [0 0 0; 2 0 0; 0 3 0; 0 0 5];
triangles = [1 2 3; 1 2 4; 1 3 4; 2 3 4];
facet = ['facet normal 0 0 0\nouter loop\n', repmat('vertex %d %d %d\n', 1, 3), 'endloop\nendfacet\n'];
put(file, sprintf('solid\n%sendsolid\n', sprintf(facet, corners(triangles', :)')));
[V, F] = tfq.read_solid(file);
assert(isequal(V, corners) && isequal(F, triangles));
put(file, sprintf('v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3 4\nf 3 2 1\n'));
[~, F] = tfq.read_solid(string(file));
assert(isequal(F, {1:4; [3 2 1]}));
end

function test_the_groups_of_a_solid_are_labels()
[file, cleanup] = scratch('.obj'); %#ok<ASGLU>
put(file, sprintf('v 0 0 0\nv 2 0 0\nv 0 3 0\nv 0 0 5\nf 1 3 2\ng side wall\nf 1 2 4\nf 1 4 3\ng lid\nf 2 3 4\n'));
[~, ~, labels, names] = tfq.read_solid(file);
assert(isequal(labels, [1; 2; 2; 3]) && isempty(names{1}) && isequal(names(2:end), {'side wall'; 'lid'}));
end

function test_a_mesh_tells_which_cells_of_the_file_it_has()
[file, cleanup] = scratch('.vtk'); %#ok<ASGLU>
put(file, sprintf(['# vtk DataFile Version 2.0\n\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 5 float\n', ...
                   '0 0 0 2 0 0 0 3 0 0 0 1 0 0 -2\nCELLS 3 14\n4 0 1 2 3\n3 0 1 2\n4 0 1 2 4\n', ...
                   'CELL_TYPES 3\n10 5 10\n']));
mesh = tfq.read_mesh(file);
[~, w, owner] = tfq.mesh_rules(mesh, 2);
assert_close(accumarray(owner, w), [1; 2]);
assert(isequal(double(mesh.cell_numbers(:)), [1; 3]));
end

function test_groups_and_arrays_label_a_mesh()
[file, cleanup] = scratch('.vtu'); %#ok<ASGLU>
put(file, sprintf(['$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n', ...
                   '2\n2 5 "base"\n3 9 "mild steel"\n$EndPhysicalNames\n', ...
                   '$Nodes\n4\n1 0 0 0\n2 2 0 0\n3 0 3 0\n4 0 0 5\n$EndNodes\n', ...
                   '$Elements\n2\n1 2 1 5 1 2 3\n2 4 1 9 1 2 3 4\n$EndElements\n']));
mesh = tfq.read_mesh(file);
assert(isequal({mesh.cell_labels, mesh.cell_label_values, mesh.cell_label_names}, {9, 9, {'mild steel'}}));
assert(isequal({mesh.face_labels, mesh.face_label_values, mesh.face_label_names}, {[0; 0; 0; 5], 5, {'base'}}));
tfq.write_mesh(file, mesh, 'CellFields', struct('material', 4));
mesh = tfq.read_mesh(file, 'LabelArray', 'material');
assert(mesh.cell_labels == 4 && isempty(mesh.cell_label_names));
assert_error(@() tfq.read_mesh(file, 'LabelArray', 'zone'), 'tfq:read_mesh:badFile', 'they have ''material''');
end

function test_an_openfoam_mesh_counts_from_0()
folder = tempname();
mkdir(folder);
names = fullfile(folder, {'points', 'faces', 'owner', 'neighbour', 'boundary'});
lists = {'4((0 0 0)(2 0 0)(0 3 0)(0 0 5))', '4(3(0 2 1)3(0 1 3)3(1 2 3)3(2 0 3))', '4{0}', '0()', ...
         '1(base {nFaces 1; startFace 0;})'};
cellfun(@(name, list) put(name, ['FoamFile {format ascii;} ', list]), names, lists);
mesh = tfq.read_mesh(folder);
cellfun(@delete, names);
rmdir(folder);
[~, w] = tfq.mesh_rules(mesh, 1);
assert_close(sum(w), 5);
assert(isequal(mesh.face_labels, [1; 0; 0; 0]) && isequal(mesh.face_label_names, {'base'}));
end

function test_a_written_mesh_has_its_cells_and_fields()
[file, cleanup] = scratch('.vtu'); %#ok<ASGLU>
[V, F] = l_prism();
tfq.write_mesh(file, V, {F, F}, 'CellFields', struct('flux', [1 2 3; 4 5 6], 'marked', [true false]), ...
               'VertexFields', struct('height', single(V(:, 3))));
assert(isequal(array(file, 'flux'), 1:6) && isequal(array(file, 'marked'), [1 0]));
assert(isequal(array(file, 'height'), V(:, 3)'));
tfq.write_mesh(file, tfq.read_mesh(file));
[~, w] = tfq.mesh_rules(tfq.read_mesh(file), 1);
[~, once] = tfq.rule(V, F, 1);
assert_close(sum(w), 2 * sum(once));
end

function test_the_parts_of_a_partition_are_written()
[file, cleanup] = scratch('.vtu'); %#ok<ASGLU>
V = [0 0 0; 2 0 0; 0 3 0; 0 0 1; 0 0 -2];
tfq.write_mesh(file, V, [1 2 3 4; 1 2 3 5], 'Partition', [1 1], 'CellFields', struct('p', 7));
[~, w, owner] = tfq.mesh_rules(tfq.read_mesh(file), 1);
assert_close(accumarray(owner, w), 3);
end

function test_a_mesh_in_the_plane_is_written()
[file, cleanup] = scratch('.vtu'); %#ok<ASGLU>
tfq.write_mesh(file, tfq.mesh_from_polygons([0 0; 1 0; 0 2], {1:3}), 'VertexFields', struct('u', 4:6));
assert(isequal(array(file, 'Points'), [0 0 0 1 0 0 0 2 0]) && isequal(array(file, 'u'), 4:6));
end

function test_a_written_rule_has_its_nodes_and_weights()
[file, cleanup] = scratch('.vtu'); %#ok<ASGLU>
tfq.write_rule(file, [1 2 3; 4 5 6], [0.1; 0.2], 'Fields', struct('owner', [7; 8]));
assert(isequal([array(file, 'Points'), array(file, 'weight'), array(file, 'owner')], [1:6, 0.1, 0.2, 7, 8]));
tfq.write_rule(file, [1 2; 4 5], [0.1; 0.2]);
assert(isequal(array(file, 'Points'), [1 2 0 4 5 0]));
end

function test_errors_name_the_cause()
[file, cleanup] = scratch('.vtu'); %#ok<ASGLU>
put(file, sprintf('OFF\n3 1 0\n0 0 0\n1,5 0 0\n0 1 0\n3 0 1 2\n'));
[V, F] = l_prism();
assert_error(@() tfq.read_solid(file), 'tfq:read_solid:badFile', 'OFF\), line 4: .*''1,5''');
assert_error(@() tfq.read_mesh(file), 'tfq:read_mesh:badFile', 'use read_solid');
assert_error(@() tfq.read_mesh(tempname()), 'tfq:read_mesh:cannotAccessFile', 'cannot open');
assert_error(@() tfq.read_solid(3), 'tfq:read_solid:badArgument', 'name of a file');
assert_error(@() tfq.read_solid([file, char(0)]), 'tfq:read_solid:badArgument', 'char\(0\)');
assert_error(@() tfq.write_mesh(tempname(), V, {F}), 'tfq:write_mesh:badArgument', 'end in .vtu');
assert_error(@() tfq.write_mesh(file, V, {F}, 'CellFields', 1), 'tfq:write_mesh:badOption', 'one struct');
assert_error(@() tfq.write_mesh(file, V, {F}, 'VertexFields', struct('x', V')), 'tfq:write_mesh:badOption', ...
             'VertexFields.x .* a row for each of the 12 vertices');
assert_error(@() tfq.write_rule(file, V, 1), 'tfq:write_rule:badArgument', 'a weight for each');
end

function [file, cleanup] = scratch(ending)
file = [tempname(), ending];
cleanup = onCleanup(@() delete(file));
end

function put(file, text)
id = fopen(file, 'w');
fwrite(id, text);
fclose(id);
end

function values = array(file, name)
% The doubles of an array, which are in base64 after their size.
letters = regexp(fileread(file), ['Name="', name, '"[^>]*>\s*([\w+/]+)'], 'tokens', 'once');
[~, digits] = ismember(letters{1}, ['A':'Z', 'a':'z', '0':'9', '+/']);
bits = dec2bin(digits - 1, 6)';
bytes = uint8(bin2dec(reshape(bits(1:8 * floor(numel(bits) / 8)), 8, [])'))';
values = typecast(bytes(9:end), 'double');
end
