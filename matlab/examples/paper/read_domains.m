function domains = read_domains(folder)
%READ_DOMAINS  The polyhedra of a folder, with their tetrahedralizations.
%   DOMAINS = READ_DOMAINS(FOLDER) reads each NAME.off and the NAME.tets beside it, which
%   has a line for each tetrahedron: four vertices of NAME.off, numbered from 0.
%
%   P0 is whichever of the paper's points, (1, 1, 1) and (1.5, 1.5, 1.5), is nearer to the
%   center of the domain's box. If that point is not in the box, P0 is the center.
%
%   See also DEFAULT_DOMAINS.

    files = dir(fullfile(folder, '*.off'));
    if isempty(files)
        error('tfq:paper:noDomains', 'There is no .off file in "%s".', folder);
    end
    names = sort(regexprep({files.name}, '\.off$', ''));
    domains = cellfun(@(name) read_domain(folder, name), names, 'UniformOutput', false);
    domains = [domains{:}];
end

function domain = read_domain(folder, name)
    [V, F] = tfq.read_off(fullfile(folder, [name, '.off']));
    solid = tfq.validate(V, F);
    file = fullfile(folder, [name, '.tets']);
    T = read_tetrahedra(file, size(V, 1));
    [~, volume] = tetrahedra_boundary(V, T);
    if abs(volume - solid.volume) > sqrt(eps) * solid.volume
        error('tfq:paper:badTetrahedra', ...
              'The tetrahedra of "%s" have the volume %.10g, but the solid has %.10g.', ...
              file, volume, solid.volume);
    end
    domain = struct('name', name, 'V', V, 'F', {F}, 'T', T, 'P0', choose_point(V(T, :)));
end

function T = read_tetrahedra(file, vertex_count)
    if ~exist(file, 'file')
        error('tfq:paper:badTetrahedra', 'The tetrahedralization "%s" is missing.', file);
    end
    numbers = str2double(regexp(fileread(file), '\S+', 'match'));
    if isempty(numbers) || mod(numel(numbers), 4) ~= 0 || ...
       ~all(ismember(numbers, 0:vertex_count - 1))
        error('tfq:paper:badTetrahedra', ...
              'Each line of "%s" must hold four whole numbers from 0 to %d.', ...
              file, vertex_count - 1);
    end
    T = reshape(numbers, 4, [])' + 1;
end

function P0 = choose_point(corners)
    low = min(corners, [], 1);
    high = max(corners, [], 1);
    center = (low + high) / 2;
    choices = [1, 1, 1; 1.5, 1.5, 1.5];
    [~, nearer] = min(sum((choices - center).^2, 2));
    P0 = choices(nearer, :);
    if any(P0 < low | P0 > high)
        P0 = center;
    end
end
