classdef alphaShape
    % What the toolbox uses of Matlab's class, for Octave, and only for an infinite alpha: the convex hull.

    properties
        Points
    end

    methods
        function object = alphaShape(points, alpha)
            assert(alpha == Inf);
            object.Points = points;
        end

        function faces = boundaryFacets(object)
            faces = convhulln(object.Points);
        end

        function tetrahedra = alphaTriangulation(object)
            tetrahedra = delaunayn(object.Points, {'Qt', 'Qbb', 'Qc', 'Qz'});
        end
    end
end
