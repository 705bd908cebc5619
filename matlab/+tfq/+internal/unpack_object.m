function [vertices, elements] = unpack_object(object, wanted)
%UNPACK_OBJECT  The arrays of a triangulation or an alphaShape, for the gateway.
%   WANTED is 'faces' or 'tetrahedra', which in the plane are triangles.
%   Both results are empty if the object has none.

vertices = [];
elements = [];
want_faces = strcmp(wanted, 'faces');
if isa(object, 'triangulation')
    elements = object.ConnectivityList;
    has_tetrahedra = size(elements, 2) == 4;
    if want_faces && has_tetrahedra
        elements = freeBoundary(object);
    elseif ~want_faces && size(elements, 2) ~= size(object.Points, 2) + 1
        elements = [];
    end
elseif isa(object, 'alphaShape') && isscalar(object)
    if want_faces
        elements = boundaryFacets(object);
    else
        elements = alphaTriangulation(object);
    end
end
if ~isempty(elements)
    vertices = object.Points;
end
end
