function [vertices, elements] = unpack_object(object, wanted)
%UNPACK_OBJECT  The arrays of a triangulation or an alphaShape, for the gateway.
%   WANTED is 'faces', 'tetrahedra' (in the plane, triangles) or 'cells'. Both results are empty if the object has none.

vertices = [];
elements = [];
if isa(object, 'triangulation')
    elements = object.ConnectivityList;
    if strcmp(wanted, 'faces') && size(elements, 2) == 4
        elements = freeBoundary(object);
    elseif strcmp(wanted, 'tetrahedra') && size(elements, 2) ~= size(object.Points, 2) + 1
        elements = [];
    end
elseif isa(object, 'alphaShape') && isscalar(object)
    if strcmp(wanted, 'faces')
        elements = boundaryFacets(object);
    else
        elements = alphaTriangulation(object);
    end
end
if ~isempty(elements)
    vertices = object.Points;
end
end
