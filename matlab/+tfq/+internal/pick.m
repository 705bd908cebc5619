function [picked, numbers] = pick(cells, list)
%PICK  Some cells of a mesh and their rising numbers, for the gateway. The library refuses numbers that are wrong.

if islogical(list)
    list = find(list);
end
numbers = sort(double(list(:)));
numbers = numbers(numbers >= 1 & numbers <= numel(cells) & numbers == round(numbers) & diff([0; numbers]) ~= 0);
% The library finds tangled cells among all those of a mesh that is not far larger than the subset.
if numel(cells) <= 32 * numel(numbers) + 512
    numbers = (1:numel(cells))';
end
picked = cells(numbers);
end
