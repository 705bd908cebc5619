classdef triangulation
    % What the toolbox uses of Matlab's class, for Octave.

    properties
        Points
        ConnectivityList
    end

    methods
        function object = triangulation(elements, points)
            object.ConnectivityList = elements;
            object.Points = points;
        end

        function faces = freeBoundary(object)
            T = object.ConnectivityList;
            all_faces = sort([T(:, [1 2 3]); T(:, [1 2 4]); T(:, [1 3 4]); T(:, [2 3 4])], 2);
            [faces, ~, copy_of] = unique(all_faces, 'rows');
            faces = faces(accumarray(copy_of(:), 1) == 1, :);
        end
    end
end
