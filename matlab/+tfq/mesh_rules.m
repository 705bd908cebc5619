function varargout = mesh_rules(varargin)
%TFQ.MESH_RULES  A rule for each cell of a polyhedral mesh, on all cores.
%   [X, W, OWNER] = TFQ.MESH_RULES(V, CELLS, DEGREE) returns the nodes and weights
%   of all cells, one cell after another, and the cell of each node. V is
%   m-by-3, and CELLS{c}{f} lists the vertices of face f of cell c, as mVEM's
%   node3 and elem3 do. CELLS{c} may also be a matrix with a face in each row.
%   DEGREE is one number, or one for each cell.
%
%   [X, W, OWNER] = TFQ.MESH_RULES(G, DEGREE) takes an MRST grid.
%
%   [X, W, OWNER, INFO] = TFQ.MESH_RULES(...) also returns a struct with the fields
%     offsets       the i-th cell has the rows offsets(i):offsets(i+1)-1
%     status        for each cell, 0 or a number for TFQ.STATUS_NAME
%     failed_cells  the cells that got no rule
%     message       what is wrong with the first of them
%     residual      the largest among the cells
%     volume        the sum over the cells that got a rule
%
%   A bad or empty cell gets no nodes and does not stop the others. The call
%   then gives the warning tfq:mesh_rules:someFailed.
%
%   TFQ.MESH_RULES(..., NAME, VALUE, ...) takes the options of TFQ.RULE, and
%     Kind      'default', 'compact' or 'box': the rule of TFQ.RULE,
%               TFQ.COMPACT_RULE or TFQ.BOX_RULE, with the same bits
%     Cells     the cells to do; a vector DEGREE, the offsets and the statuses
%               then follow this list
%     Threads   the number of threads; the default, 0, is one for each core
%     Progress  true or false; by default only long runs show a progress bar
%
%   Example:
%     V = [0 0 0; 1 0 0; 0 1 0; 0 0 1; 1 1 1];                 % two tetrahedra
%     cells = {{[1 2 3], [1 2 4], [1 3 4], [2 3 4]}, ...
%              {[2 3 5], [2 4 5], [3 4 5], [4 3 2]}};
%     [X, w, owner] = tfq.mesh_rules(V, cells, 2);
%     accumarray(owner, w)                                     % 1/6, 1/3
%
%   See also tfq.face_rules, tfq.rule, tfq.compact_rule.

[varargout{1:nargout}] = tfq_gateway('tfq.mesh_rules', varargin{:});
end
