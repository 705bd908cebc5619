function picked = pick(cells, list)
%PICK  Some cells of a mesh, for the gateway.

picked = cells(list);
end
