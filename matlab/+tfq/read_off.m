function [V, F, varargout] = read_off(file, varargin)
%TFQ.READ_OFF  Read a polyhedron from an OFF file.
%   [V, F] = TFQ.READ_OFF(FILE) returns the vertices as the rows of V, and the faces
%   as a column of cells, each with a row of 1-based indices.
%
%   The file is text: the word OFF, the counts of vertices and faces, a line for
%   each vertex, and a line for each face, with its length and its 0-based indices.
%   Comments start with #. Colours, normals and texture coordinates are ignored.
%   Anything else gets the error tfq:read_off:badFile, which names the line.
%
%   Example:
%     file = [tempname() '.off'];
%     id = fopen(file, 'w');
%     fprintf(id, 'OFF\n4 4 0\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n');
%     fprintf(id, '3 0 2 1\n3 0 1 3\n3 0 3 2\n3 1 2 3\n');
%     fclose(id);
%     [V, F] = tfq.read_off(file);
%     delete(file);
%     tfq.integrate(@(x, y, z) x, V, F, 1)                     % 1/24
%
%   See also tfq.rule, tfq.validate, tfq.plot.

tfq.internal.check_outputs('read_off', nargout, 2);
if nargin > 1
    error('tfq:read_off:tooManyArguments', 'tfq.read_off: too many arguments, by %d; see help tfq.read_off', ...
          nargin - 1);
end
if nargin > 0 && isa(file, 'string') && isscalar(file)
    file = char(file);
end
if nargin == 0 || ~ischar(file) || ~isrow(file)
    error('tfq:read_off:badArgument', 'tfq.read_off: the argument must be the name of a file');
end
[text, has_extras] = strip_keyword(read_text(file));
[numbers, rows] = split_numbers(text, file);
[vertex_count, face_count] = read_counts(numbers, rows, file);
V = read_vertices(numbers, select(rows, 1 + (1:vertex_count)), has_extras, file);
F = read_faces(numbers, select(rows, 1 + vertex_count + (1:face_count)), vertex_count, file);
end

function text = read_text(file)
% The file as ASCII with plain line ends, and without comments.
[id, reason] = fopen(file, 'r');
if id < 0
    error('tfq:read_off:cannotOpen', 'tfq.read_off: cannot open %s: %s', file, reason);
end
bytes = fread(id, [1, Inf], 'uint8=>uint8');
fclose(id);
start = [double(bytes(1:min(3, end))), -1, -1, -1];
if isequal(start(1:3), [239 187 191])
    bytes = bytes(4:end);
elseif isequal(start(1:2), [255 254])
    bytes = uint8(double(bytes(3:2:end - 1)) + 256 * double(bytes(4:2:end)));
elseif isequal(start(1:2), [254 255])
    bytes = uint8(256 * double(bytes(3:2:end - 1)) + double(bytes(4:2:end)));
end
bytes(bytes > 126 | bytes < 9 | (bytes > 13 & bytes < 32)) = uint8('?');
text = strrep([char(bytes(:)'), newline()], char([13 10]), newline());
text(text == char(13)) = newline();
text = regexprep(text, '#[^\n]*', '');
end

function [text, has_extras] = strip_keyword(text)
% The keyword is optional, and the counts may follow it at once. Its prefixes announce more numbers a vertex.
[first, last] = regexpi(text, '^\s*(ST)?C?N?OFF', 'start', 'end', 'once');
has_extras = false;
if ~isempty(first)
    letters = find(~isspace(text(1:last)));
    has_extras = numel(letters) > numel('OFF');
    text(letters) = ' ';
end
end

function [numbers, rows] = split_numbers(text, file)
% All numbers, and for each line that has some: its number, its first number's place, and how many it has.
line_ends = find(text == newline());
number = '[-+]?(\d+\.?\d*|\.\d+)([eEdD][-+]?\d+)?';
[place, word] = regexp(text, ['(?<!\S)(?!' number '\s)\S{1,40}'], 'start', 'match', 'once');
if ~isempty(place)
    refuse(file, 1 + sum(line_ends < place), 'expected a number, not ''%s''', word);
end
text(text == 'd' | text == 'D') = 'e';
numbers = sscanf(text, '%f');
blank = isspace(text);
starts = find(~blank & [true, blank(1:end - 1)]);
if isempty(starts)
    refuse(file, 1, 'expected the counts of vertices and faces, but the file has no numbers');
end
[~, lines] = histc(starts(:), [0; line_ends(:)]);
rows.first = find([true; diff(lines) > 0]);
rows.line = lines(rows.first);
rows.length = diff([rows.first; numel(lines) + 1]);
end

function rows = select(rows, which)
rows = structfun(@(column) column(which(:)), rows, 'UniformOutput', false);
end

function [vertex_count, face_count] = read_counts(numbers, rows, file)
counts = numbers(1:rows.length(1));
if numel(counts) < 2 || numel(counts) > 3 || any(counts ~= fix(counts)) || any(counts(1:2) < 1)
    refuse(file, rows.line(1), 'expected the counts of vertices, faces and edges, the first two over 0');
end
vertex_count = counts(1);
face_count = counts(2);
if numel(rows.line) - 1 ~= vertex_count + face_count
    refuse(file, rows.line(1), '%d vertices and %d faces need a line each, but %d lines follow', ...
           vertex_count, face_count, numel(rows.line) - 1);
end
end

function V = read_vertices(numbers, rows, has_extras, file)
% Some programs add colours without saying so. Equal lengths tell them from a number split by a space.
bad = find(rows.length < 3 | (~has_extras & rows.length ~= mode(rows.length)), 1);
if ~isempty(bad)
    refuse(file, rows.line(bad), 'expected the 3 coordinates of a vertex, not %d numbers', rows.length(bad));
end
V = [numbers(rows.first), numbers(rows.first + 1), numbers(rows.first + 2)];
end

function F = read_faces(numbers, rows, vertex_count, file)
sizes = numbers(rows.first);
bad = find(sizes < 1 | sizes ~= fix(sizes) | sizes >= rows.length, 1);
if ~isempty(bad)
    refuse(file, rows.line(bad), 'expected the length of a face and as many indices, not %g and %d', ...
           sizes(bad), rows.length(bad) - 1);
end
face_of = reshape(repelem(1:numel(sizes), sizes'), [], 1);
shift = rows.first - (cumsum(sizes) - sizes);
indices = numbers(shift(face_of) + (1:numel(face_of))');
bad = find(indices < 0 | indices >= vertex_count | indices ~= fix(indices), 1);
if ~isempty(bad)
    refuse(file, rows.line(face_of(bad)), 'the index %.15g is not a whole number from 0 to %d', ...
           indices(bad), vertex_count - 1);
end
F = mat2cell(indices' + 1, 1, sizes)';
end

function refuse(file, line, varargin)
error('tfq:read_off:badFile', 'tfq.read_off: %s, line %d: %s', file, line, sprintf(varargin{:}));
end
