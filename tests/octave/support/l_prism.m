function [V, F, boxes] = l_prism()
% A nonconvex prism of volume 3 whose faces turn both ways, and the boxes [low, high] that make it up.
outline = [0 0; 2 0; 2 1; 1 1; 1 2; 0 2];
V = [outline, zeros(6, 1); outline, ones(6, 1)];
F = {1:6, 7:12, [1 2 8 7], [2 3 9 8], [3 4 10 9], [4 5 11 10], [5 6 12 11], [6 1 7 12]};
boxes = [0 0 0 2 1 1; 0 1 0 1 2 1];
end
