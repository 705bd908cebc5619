! The functions of tetrafreeq.h as they are. Written by tools/bindings.py. Do not edit.
! A handle, or a pointer that may be NULL, is a type(c_ptr): c_loc(x) or c_null_ptr.
module tetrafreeq_c
    use, intrinsic :: iso_c_binding
    use tetrafreeq_types
    implicit none

    type, bind(c) :: tfq_polyhedron
        integer(c_int64_t) :: size = 0
        type(c_ptr) :: vertices = c_null_ptr
        integer(c_int64_t) :: vertex_count = 0
        type(c_ptr) :: face_offsets = c_null_ptr
        type(c_ptr) :: face_vertices = c_null_ptr
        integer(c_int64_t) :: face_count = 0
    end type

    type, bind(c) :: tfq_mesh
        integer(c_int64_t) :: size = 0
        type(c_ptr) :: vertices = c_null_ptr
        integer(c_int64_t) :: vertex_count = 0
        type(c_ptr) :: face_offsets = c_null_ptr
        type(c_ptr) :: face_vertices = c_null_ptr
        integer(c_int64_t) :: face_count = 0
        type(c_ptr) :: cell_offsets = c_null_ptr
        type(c_ptr) :: cell_faces = c_null_ptr
        integer(c_int64_t) :: cell_count = 0
        integer(c_int64_t) :: dimension = 0
    end type

    type, bind(c) :: tfq_mesh_numbers
        integer(c_int64_t) :: size = 0
        type(c_ptr) :: cell_numbers = c_null_ptr
        type(c_ptr) :: face_numbers = c_null_ptr
    end type

    type, bind(c) :: tfq_geometry_arrays
        integer(c_int64_t) :: size = 0
        integer(c_int64_t) :: cell_count = 0
        type(c_ptr) :: cell_volume = c_null_ptr
        type(c_ptr) :: cell_centroid = c_null_ptr
        type(c_ptr) :: cell_diameter = c_null_ptr
        type(c_ptr) :: cell_mended = c_null_ptr
        type(c_ptr) :: cell_statuses = c_null_ptr
        type(c_ptr) :: cell_offsets = c_null_ptr
        type(c_ptr) :: cell_faces = c_null_ptr
        type(c_ptr) :: cell_signs = c_null_ptr
        type(c_ptr) :: cell_edge_offsets = c_null_ptr
        type(c_ptr) :: cell_edges = c_null_ptr
        type(c_ptr) :: cell_vertex_offsets = c_null_ptr
        type(c_ptr) :: cell_vertices = c_null_ptr
        integer(c_int64_t) :: face_count = 0
        type(c_ptr) :: face_numbers = c_null_ptr
        type(c_ptr) :: face_area = c_null_ptr
        type(c_ptr) :: face_centroid = c_null_ptr
        type(c_ptr) :: face_normal = c_null_ptr
        type(c_ptr) :: face_diameter = c_null_ptr
        type(c_ptr) :: face_tangent = c_null_ptr
        type(c_ptr) :: face_bitangent = c_null_ptr
        type(c_ptr) :: face_statuses = c_null_ptr
        type(c_ptr) :: face_neighbors = c_null_ptr
        type(c_ptr) :: face_offsets = c_null_ptr
        type(c_ptr) :: face_vertices = c_null_ptr
        type(c_ptr) :: face_edges = c_null_ptr
        integer(c_int64_t) :: edge_count = 0
        type(c_ptr) :: edges = c_null_ptr
    end type

    type, bind(c) :: tfq_moments_arrays
        integer(c_int64_t) :: size = 0
        integer(c_int64_t) :: cell_count = 0
        integer(c_int64_t) :: cell_moment_count = 0
        type(c_ptr) :: cell_exponents = c_null_ptr
        type(c_ptr) :: cell_moments = c_null_ptr
        type(c_ptr) :: cell_statuses = c_null_ptr
        integer(c_int64_t) :: face_count = 0
        integer(c_int64_t) :: face_moment_count = 0
        type(c_ptr) :: face_exponents = c_null_ptr
        type(c_ptr) :: face_moments = c_null_ptr
        type(c_ptr) :: face_statuses = c_null_ptr
    end type

    type, bind(c) :: tfq_subset
        integer(c_int64_t) :: size = 0
        type(c_ptr) :: list = c_null_ptr
        integer(c_int64_t) :: first = 0
        integer(c_int64_t) :: count = 0
    end type

    type, bind(c) :: tfq_grid_cells
        integer(c_int64_t) :: size = 0
        integer(c_int64_t) :: shape(3) = 0
        integer(c_int64_t) :: cell_count = 0
        type(c_ptr) :: states = c_null_ptr
        integer(c_int64_t) :: inside_count = 0
        type(c_ptr) :: cut_cells = c_null_ptr
        integer(c_int64_t) :: cut_count = 0
        type(c_ptr) :: surface_cells = c_null_ptr
        integer(c_int64_t) :: surface_count = 0
    end type

    type, bind(c) :: tfq_field
        integer(c_int64_t) :: size = 0
        type(c_ptr) :: name = c_null_ptr
        type(c_ptr) :: values = c_null_ptr
        integer(c_int64_t) :: value_count = 0
        integer(c_int64_t) :: components = 0
    end type

    type, bind(c) :: tfq_array
        integer(c_int64_t) :: size = 0
        type(c_ptr) :: name = c_null_ptr
        integer(c_int64_t) :: type = 0
        type(c_ptr) :: data = c_null_ptr
        integer(c_int64_t) :: rows = 0
        integer(c_int64_t) :: columns = 0
        integer(c_int64_t) :: row_stride = 0
        integer(c_int64_t) :: column_stride = 0
        type(c_ptr) :: label = c_null_ptr
    end type

    interface
        integer(c_int32_t) function tfq_options_init(options, size) bind(c)
            import
            integer(c_int64_t), value :: size
            type(tfq_options), intent(inout) :: options
        end function

        integer(c_int32_t) function tfq_report_init(report, size) bind(c)
            import
            integer(c_int64_t), value :: size
            type(tfq_report), intent(inout) :: report
        end function

        type(c_ptr) function tfq_version() bind(c)
            import
        end function

        integer(c_int32_t) function tfq_version_number() bind(c)
            import
        end function

        type(c_ptr) function tfq_status_name(status) bind(c)
            import
            integer(c_int32_t), value :: status
        end function

        type(c_ptr) function tfq_workspace_new() bind(c)
            import
        end function

        subroutine tfq_workspace_free(workspace) bind(c)
            import
            type(c_ptr), value :: workspace
        end subroutine

        integer(c_int64_t) function tfq_rule_size(degree) bind(c)
            import
            integer(c_int32_t), value :: degree
        end function

        integer(c_int64_t) function tfq_space_size(degree, options) bind(c)
            import
            integer(c_int32_t), value :: degree
            type(c_ptr), value :: options
        end function

        integer(c_int32_t) function tfq_rule(vertices, vertex_count, face_offsets, face_vertices, face_count, &
                degree, options, nodes, weights, capacity, node_count, report) bind(c)
            import
            integer(c_int64_t), value :: vertex_count
            integer(c_int64_t), value :: face_count
            integer(c_int32_t), value :: degree
            type(c_ptr), value :: options
            integer(c_int64_t), value :: capacity
            type(c_ptr), value :: report
            real(c_double), intent(in) :: vertices(*)
            integer(c_int64_t), intent(in) :: face_offsets(*)
            integer(c_int64_t), intent(in) :: face_vertices(*)
            real(c_double), intent(inout) :: nodes(*)
            real(c_double), intent(inout) :: weights(*)
            integer(c_int64_t), intent(inout) :: node_count
        end function

        integer(c_int32_t) function tfq_compact_rule(vertices, vertex_count, face_offsets, face_vertices, &
                face_count, degree, options, nodes, weights, capacity, node_count, report) bind(c)
            import
            integer(c_int64_t), value :: vertex_count
            integer(c_int64_t), value :: face_count
            integer(c_int32_t), value :: degree
            type(c_ptr), value :: options
            integer(c_int64_t), value :: capacity
            type(c_ptr), value :: report
            real(c_double), intent(in) :: vertices(*)
            integer(c_int64_t), intent(in) :: face_offsets(*)
            integer(c_int64_t), intent(in) :: face_vertices(*)
            real(c_double), intent(inout) :: nodes(*)
            real(c_double), intent(inout) :: weights(*)
            integer(c_int64_t), intent(inout) :: node_count
        end function

        integer(c_int64_t) function tfq_box_rule_size(degree) bind(c)
            import
            integer(c_int32_t), value :: degree
        end function

        integer(c_int32_t) function tfq_box_rule(vertices, vertex_count, face_offsets, face_vertices, face_count, &
                degree, options, nodes, weights, capacity, node_count, report) bind(c)
            import
            integer(c_int64_t), value :: vertex_count
            integer(c_int64_t), value :: face_count
            integer(c_int32_t), value :: degree
            type(c_ptr), value :: options
            integer(c_int64_t), value :: capacity
            type(c_ptr), value :: report
            real(c_double), intent(in) :: vertices(*)
            integer(c_int64_t), intent(in) :: face_offsets(*)
            integer(c_int64_t), intent(in) :: face_vertices(*)
            real(c_double), intent(inout) :: nodes(*)
            real(c_double), intent(inout) :: weights(*)
            integer(c_int64_t), intent(inout) :: node_count
        end function

        integer(c_int64_t) function tfq_star_rule_capacity(face_offsets, face_count, degree) bind(c)
            import
            integer(c_int64_t), value :: face_count
            integer(c_int32_t), value :: degree
            integer(c_int64_t), intent(in) :: face_offsets(*)
        end function

        integer(c_int32_t) function tfq_star_rule(vertices, vertex_count, face_offsets, face_vertices, face_count, &
                degree, options, nodes, weights, capacity, node_count, report) bind(c)
            import
            integer(c_int64_t), value :: vertex_count
            integer(c_int64_t), value :: face_count
            integer(c_int32_t), value :: degree
            type(c_ptr), value :: options
            integer(c_int64_t), value :: capacity
            type(c_ptr), value :: report
            real(c_double), intent(in) :: vertices(*)
            integer(c_int64_t), intent(in) :: face_offsets(*)
            integer(c_int64_t), intent(in) :: face_vertices(*)
            real(c_double), intent(inout) :: nodes(*)
            real(c_double), intent(inout) :: weights(*)
            integer(c_int64_t), intent(inout) :: node_count
        end function

        integer(c_int32_t) function tfq_refit_rule(vertices, vertex_count, face_offsets, face_vertices, face_count, &
                degree, input_nodes, input_weights, input_count, options, nodes, weights, report) bind(c)
            import
            integer(c_int64_t), value :: vertex_count
            integer(c_int64_t), value :: face_count
            integer(c_int32_t), value :: degree
            integer(c_int64_t), value :: input_count
            type(c_ptr), value :: options
            type(c_ptr), value :: report
            real(c_double), intent(in) :: vertices(*)
            integer(c_int64_t), intent(in) :: face_offsets(*)
            integer(c_int64_t), intent(in) :: face_vertices(*)
            real(c_double), intent(in) :: input_nodes(*)
            real(c_double), intent(in) :: input_weights(*)
            real(c_double), intent(inout) :: nodes(*)
            real(c_double), intent(inout) :: weights(*)
        end function

        integer(c_int64_t) function tfq_tetrahedron_rule_size(degree) bind(c)
            import
            integer(c_int32_t), value :: degree
        end function

        integer(c_int32_t) function tfq_composite_rule(vertices, vertex_count, tetrahedra, tetrahedron_count, &
                degree, options, nodes, weights, capacity, node_count, report) bind(c)
            import
            integer(c_int64_t), value :: vertex_count
            integer(c_int64_t), value :: tetrahedron_count
            integer(c_int32_t), value :: degree
            type(c_ptr), value :: options
            integer(c_int64_t), value :: capacity
            type(c_ptr), value :: report
            real(c_double), intent(in) :: vertices(*)
            integer(c_int64_t), intent(in) :: tetrahedra(*)
            real(c_double), intent(inout) :: nodes(*)
            real(c_double), intent(inout) :: weights(*)
            integer(c_int64_t), intent(inout) :: node_count
        end function

        integer(c_int32_t) function tfq_compress_rule(input_nodes, input_weights, input_count, degree, options, &
                nodes, weights, indices, capacity, node_count, report) bind(c)
            import
            integer(c_int64_t), value :: input_count
            integer(c_int32_t), value :: degree
            type(c_ptr), value :: options
            type(c_ptr), value :: indices
            integer(c_int64_t), value :: capacity
            type(c_ptr), value :: report
            real(c_double), intent(in) :: input_nodes(*)
            real(c_double), intent(in) :: input_weights(*)
            real(c_double), intent(inout) :: nodes(*)
            real(c_double), intent(inout) :: weights(*)
            integer(c_int64_t), intent(inout) :: node_count
        end function

        integer(c_int64_t) function tfq_polygon_rule_size(degree) bind(c)
            import
            integer(c_int32_t), value :: degree
        end function

        integer(c_int64_t) function tfq_polygon_space_size(degree, options) bind(c)
            import
            integer(c_int32_t), value :: degree
            type(c_ptr), value :: options
        end function

        integer(c_int32_t) function tfq_polygon_rule(vertices, vertex_count, degree, options, nodes, weights, &
                capacity, node_count, report) bind(c)
            import
            integer(c_int64_t), value :: vertex_count
            integer(c_int32_t), value :: degree
            type(c_ptr), value :: options
            integer(c_int64_t), value :: capacity
            type(c_ptr), value :: report
            real(c_double), intent(in) :: vertices(*)
            real(c_double), intent(inout) :: nodes(*)
            real(c_double), intent(inout) :: weights(*)
            integer(c_int64_t), intent(inout) :: node_count
        end function

        integer(c_int32_t) function tfq_polygon_rule_with_holes(vertices, vertex_count, ring_offsets, ring_count, &
                degree, options, nodes, weights, capacity, node_count, report) bind(c)
            import
            integer(c_int64_t), value :: vertex_count
            integer(c_int64_t), value :: ring_count
            integer(c_int32_t), value :: degree
            type(c_ptr), value :: options
            integer(c_int64_t), value :: capacity
            type(c_ptr), value :: report
            real(c_double), intent(in) :: vertices(*)
            integer(c_int64_t), intent(in) :: ring_offsets(*)
            real(c_double), intent(inout) :: nodes(*)
            real(c_double), intent(inout) :: weights(*)
            integer(c_int64_t), intent(inout) :: node_count
        end function

        integer(c_int32_t) function tfq_exponents(degree, options, exponents, capacity, report) bind(c)
            import
            integer(c_int32_t), value :: degree
            type(c_ptr), value :: options
            integer(c_int64_t), value :: capacity
            type(c_ptr), value :: report
            integer(c_int32_t), intent(inout) :: exponents(*)
        end function

        integer(c_int32_t) function tfq_chebyshev_moments(vertices, vertex_count, face_offsets, face_vertices, &
                face_count, degree, options, moments, capacity, bounds, report) bind(c)
            import
            integer(c_int64_t), value :: vertex_count
            integer(c_int64_t), value :: face_count
            integer(c_int32_t), value :: degree
            type(c_ptr), value :: options
            integer(c_int64_t), value :: capacity
            type(c_ptr), value :: bounds
            type(c_ptr), value :: report
            real(c_double), intent(in) :: vertices(*)
            integer(c_int64_t), intent(in) :: face_offsets(*)
            integer(c_int64_t), intent(in) :: face_vertices(*)
            real(c_double), intent(inout) :: moments(*)
        end function

        integer(c_int32_t) function tfq_monomial_moments(vertices, vertex_count, face_offsets, face_vertices, &
                face_count, degree, center, scale, options, moments, capacity, report) bind(c)
            import
            integer(c_int64_t), value :: vertex_count
            integer(c_int64_t), value :: face_count
            integer(c_int32_t), value :: degree
            type(c_ptr), value :: options
            integer(c_int64_t), value :: capacity
            type(c_ptr), value :: report
            real(c_double), intent(in) :: vertices(*)
            integer(c_int64_t), intent(in) :: face_offsets(*)
            integer(c_int64_t), intent(in) :: face_vertices(*)
            real(c_double), intent(in) :: center(*)
            real(c_double), intent(in) :: scale(*)
            real(c_double), intent(inout) :: moments(*)
        end function

        integer(c_int32_t) function tfq_validate(vertices, vertex_count, face_offsets, face_vertices, face_count, &
                options, properties, report) bind(c)
            import
            integer(c_int64_t), value :: vertex_count
            integer(c_int64_t), value :: face_count
            type(c_ptr), value :: options
            type(c_ptr), value :: properties
            type(c_ptr), value :: report
            real(c_double), intent(in) :: vertices(*)
            integer(c_int64_t), intent(in) :: face_offsets(*)
            integer(c_int64_t), intent(in) :: face_vertices(*)
        end function

        integer(c_int32_t) function tfq_contains(vertices, vertex_count, face_offsets, face_vertices, face_count, &
                points, point_count, options, inside, report) bind(c)
            import
            integer(c_int64_t), value :: vertex_count
            integer(c_int64_t), value :: face_count
            integer(c_int64_t), value :: point_count
            type(c_ptr), value :: options
            type(c_ptr), value :: report
            real(c_double), intent(in) :: vertices(*)
            integer(c_int64_t), intent(in) :: face_offsets(*)
            integer(c_int64_t), intent(in) :: face_vertices(*)
            real(c_double), intent(in) :: points(*)
            integer(c_int32_t), intent(inout) :: inside(*)
        end function

        integer(c_int32_t) function tfq_solid_view(solid, view) bind(c)
            import
            type(c_ptr), value :: solid
            type(tfq_polyhedron), intent(inout) :: view
        end function

        subroutine tfq_solid_free(solid) bind(c)
            import
            type(c_ptr), value :: solid
        end subroutine

        integer(c_int32_t) function tfq_owned_mesh_view(mesh, view, numbers) bind(c)
            import
            type(c_ptr), value :: mesh
            type(c_ptr), value :: numbers
            type(tfq_mesh), intent(inout) :: view
        end function

        subroutine tfq_owned_mesh_free(mesh) bind(c)
            import
            type(c_ptr), value :: mesh
        end subroutine

        integer(c_int32_t) function tfq_geometry_view(geometry, view) bind(c)
            import
            type(c_ptr), value :: geometry
            type(tfq_geometry_arrays), intent(inout) :: view
        end function

        subroutine tfq_geometry_free(geometry) bind(c)
            import
            type(c_ptr), value :: geometry
        end subroutine

        integer(c_int32_t) function tfq_moments_view(moments, view) bind(c)
            import
            type(c_ptr), value :: moments
            type(tfq_moments_arrays), intent(inout) :: view
        end function

        subroutine tfq_moments_free(moments) bind(c)
            import
            type(c_ptr), value :: moments
        end subroutine

        integer(c_int64_t) function tfq_mesh_capacity(mesh, cells, kind, degree, degrees, options) bind(c)
            import
            type(c_ptr), value :: cells
            integer(c_int32_t), value :: kind
            integer(c_int32_t), value :: degree
            type(c_ptr), value :: degrees
            type(c_ptr), value :: options
            type(tfq_mesh), intent(in) :: mesh
        end function

        integer(c_int64_t) function tfq_mesh_rules_capacity(cell_count, kind, degree, degrees) bind(c)
            import
            integer(c_int64_t), value :: cell_count
            integer(c_int32_t), value :: kind
            integer(c_int32_t), value :: degree
            type(c_ptr), value :: degrees
        end function

        integer(c_int32_t) function tfq_mesh_rules(mesh, cells, kind, degree, degrees, options, nodes, weights, &
                capacity, node_offsets, statuses, report) bind(c)
            import
            type(c_ptr), value :: cells
            integer(c_int32_t), value :: kind
            integer(c_int32_t), value :: degree
            type(c_ptr), value :: degrees
            type(c_ptr), value :: options
            integer(c_int64_t), value :: capacity
            type(c_ptr), value :: statuses
            type(c_ptr), value :: report
            type(tfq_mesh), intent(in) :: mesh
            real(c_double), intent(inout) :: nodes(*)
            real(c_double), intent(inout) :: weights(*)
            integer(c_int64_t), intent(inout) :: node_offsets(*)
        end function

        integer(c_int32_t) function tfq_mesh_refit_rules(mesh, cells, degree, degrees, input_nodes, input_weights, &
                input_capacity, input_offsets, options, nodes, weights, capacity, node_offsets, statuses, report) &
                bind(c)
            import
            type(c_ptr), value :: cells
            integer(c_int32_t), value :: degree
            type(c_ptr), value :: degrees
            integer(c_int64_t), value :: input_capacity
            type(c_ptr), value :: options
            integer(c_int64_t), value :: capacity
            type(c_ptr), value :: statuses
            type(c_ptr), value :: report
            type(tfq_mesh), intent(in) :: mesh
            real(c_double), intent(in) :: input_nodes(*)
            real(c_double), intent(in) :: input_weights(*)
            integer(c_int64_t), intent(in) :: input_offsets(*)
            real(c_double), intent(inout) :: nodes(*)
            real(c_double), intent(inout) :: weights(*)
            integer(c_int64_t), intent(inout) :: node_offsets(*)
        end function

        integer(c_int64_t) function tfq_face_rules_capacity(mesh, faces, degree, degrees, options) bind(c)
            import
            type(c_ptr), value :: faces
            integer(c_int32_t), value :: degree
            type(c_ptr), value :: degrees
            type(c_ptr), value :: options
            type(tfq_mesh), intent(in) :: mesh
        end function

        integer(c_int32_t) function tfq_face_rules(mesh, faces, degree, degrees, options, nodes, weights, normals, &
                capacity, node_offsets, statuses, report) bind(c)
            import
            type(c_ptr), value :: faces
            integer(c_int32_t), value :: degree
            type(c_ptr), value :: degrees
            type(c_ptr), value :: options
            type(c_ptr), value :: normals
            integer(c_int64_t), value :: capacity
            type(c_ptr), value :: statuses
            type(c_ptr), value :: report
            type(tfq_mesh), intent(in) :: mesh
            real(c_double), intent(inout) :: nodes(*)
            real(c_double), intent(inout) :: weights(*)
            integer(c_int64_t), intent(inout) :: node_offsets(*)
        end function

        integer(c_int32_t) function tfq_face_signs(mesh, cells, options, signs, capacity, statuses, report) bind(c)
            import
            type(c_ptr), value :: cells
            type(c_ptr), value :: options
            integer(c_int64_t), value :: capacity
            type(c_ptr), value :: statuses
            type(c_ptr), value :: report
            type(tfq_mesh), intent(in) :: mesh
            integer(c_int32_t), intent(inout) :: signs(*)
        end function

        integer(c_int64_t) function tfq_grid_rules_capacity(grid, cells, kind, degree, degrees, full, options) &
                bind(c)
            import
            type(c_ptr), value :: grid
            type(c_ptr), value :: cells
            integer(c_int32_t), value :: kind
            integer(c_int32_t), value :: degree
            type(c_ptr), value :: degrees
            integer(c_int32_t), value :: full
            type(c_ptr), value :: options
        end function

        integer(c_int32_t) function tfq_grid_rules(grid, cells, kind, degree, degrees, full, options, nodes, &
                weights, capacity, node_offsets, statuses, report) bind(c)
            import
            type(c_ptr), value :: grid
            type(c_ptr), value :: cells
            integer(c_int32_t), value :: kind
            integer(c_int32_t), value :: degree
            type(c_ptr), value :: degrees
            integer(c_int32_t), value :: full
            type(c_ptr), value :: options
            integer(c_int64_t), value :: capacity
            type(c_ptr), value :: statuses
            type(c_ptr), value :: report
            real(c_double), intent(inout) :: nodes(*)
            real(c_double), intent(inout) :: weights(*)
            integer(c_int64_t), intent(inout) :: node_offsets(*)
        end function

        integer(c_int64_t) function tfq_grid_surface_rules_capacity(grid, cells, degree, degrees, options) bind(c)
            import
            type(c_ptr), value :: grid
            type(c_ptr), value :: cells
            integer(c_int32_t), value :: degree
            type(c_ptr), value :: degrees
            type(c_ptr), value :: options
        end function

        integer(c_int32_t) function tfq_grid_surface_rules(grid, cells, degree, degrees, options, nodes, weights, &
                normals, capacity, node_offsets, statuses, report) bind(c)
            import
            type(c_ptr), value :: grid
            type(c_ptr), value :: cells
            integer(c_int32_t), value :: degree
            type(c_ptr), value :: degrees
            type(c_ptr), value :: options
            type(c_ptr), value :: normals
            integer(c_int64_t), value :: capacity
            type(c_ptr), value :: statuses
            type(c_ptr), value :: report
            real(c_double), intent(inout) :: nodes(*)
            real(c_double), intent(inout) :: weights(*)
            integer(c_int64_t), intent(inout) :: node_offsets(*)
        end function

        integer(c_int32_t) function tfq_mesh_from_cells(vertices, vertex_count, cell_offsets, cell_vertices, &
                cell_count, options, mesh, report) bind(c)
            import
            integer(c_int64_t), value :: vertex_count
            integer(c_int64_t), value :: cell_count
            type(c_ptr), value :: options
            type(c_ptr), value :: report
            real(c_double), intent(in) :: vertices(*)
            integer(c_int64_t), intent(in) :: cell_offsets(*)
            integer(c_int64_t), intent(in) :: cell_vertices(*)
            type(c_ptr), intent(inout) :: mesh
        end function

        integer(c_int32_t) function tfq_mesh_from_polygons(vertices, vertex_count, cell_offsets, cell_vertices, &
                cell_count, options, mesh, report) bind(c)
            import
            integer(c_int64_t), value :: vertex_count
            integer(c_int64_t), value :: cell_count
            type(c_ptr), value :: options
            type(c_ptr), value :: report
            real(c_double), intent(in) :: vertices(*)
            integer(c_int64_t), intent(in) :: cell_offsets(*)
            integer(c_int64_t), intent(in) :: cell_vertices(*)
            type(c_ptr), intent(inout) :: mesh
        end function

        integer(c_int32_t) function tfq_mesh_from_polyhedra(polyhedra, options, mesh, report) bind(c)
            import
            type(c_ptr), value :: options
            type(c_ptr), value :: report
            type(tfq_mesh), intent(in) :: polyhedra
            type(c_ptr), intent(inout) :: mesh
        end function

        integer(c_int32_t) function tfq_mesh_from_owners(vertices, vertex_count, face_offsets, face_vertices, &
                face_count, owners, neighbors, neighbor_count, options, mesh, report) bind(c)
            import
            integer(c_int64_t), value :: vertex_count
            integer(c_int64_t), value :: face_count
            integer(c_int64_t), value :: neighbor_count
            type(c_ptr), value :: options
            type(c_ptr), value :: report
            real(c_double), intent(in) :: vertices(*)
            integer(c_int64_t), intent(in) :: face_offsets(*)
            integer(c_int64_t), intent(in) :: face_vertices(*)
            integer(c_int64_t), intent(in) :: owners(*)
            integer(c_int64_t), intent(in) :: neighbors(*)
            type(c_ptr), intent(inout) :: mesh
        end function

        integer(c_int32_t) function tfq_mesh_from_partition(fine, parts, options, mesh, report) bind(c)
            import
            type(c_ptr), value :: options
            type(c_ptr), value :: report
            type(tfq_mesh), intent(in) :: fine
            integer(c_int64_t), intent(in) :: parts(*)
            type(c_ptr), intent(inout) :: mesh
        end function

        integer(c_int32_t) function tfq_mesh_geometry(mesh, cells, options, geometry, report) bind(c)
            import
            type(c_ptr), value :: cells
            type(c_ptr), value :: options
            type(c_ptr), value :: report
            type(tfq_mesh), intent(in) :: mesh
            type(c_ptr), intent(inout) :: geometry
        end function

        integer(c_int32_t) function tfq_mesh_moments(mesh, cells, faces, degree, options, moments, report) bind(c)
            import
            type(c_ptr), value :: cells
            type(c_ptr), value :: faces
            integer(c_int32_t), value :: degree
            type(c_ptr), value :: options
            type(c_ptr), value :: report
            type(tfq_mesh), intent(in) :: mesh
            type(c_ptr), intent(inout) :: moments
        end function

        integer(c_int64_t) function tfq_edge_rule_size(kind, degree) bind(c)
            import
            integer(c_int32_t), value :: kind
            integer(c_int32_t), value :: degree
        end function

        integer(c_int32_t) function tfq_edge_rules(mesh, edges, edge_count, kind, degree, options, nodes, weights, &
                capacity, report) bind(c)
            import
            integer(c_int64_t), value :: edge_count
            integer(c_int32_t), value :: kind
            integer(c_int32_t), value :: degree
            type(c_ptr), value :: options
            integer(c_int64_t), value :: capacity
            type(c_ptr), value :: report
            type(tfq_mesh), intent(in) :: mesh
            integer(c_int64_t), intent(in) :: edges(*)
            real(c_double), intent(inout) :: nodes(*)
            real(c_double), intent(inout) :: weights(*)
        end function

        integer(c_int32_t) function tfq_cut_grid(vertices, vertex_count, face_offsets, face_vertices, face_count, x, &
                x_count, y, y_count, z, z_count, options, grid, report) bind(c)
            import
            integer(c_int64_t), value :: vertex_count
            integer(c_int64_t), value :: face_count
            integer(c_int64_t), value :: x_count
            integer(c_int64_t), value :: y_count
            integer(c_int64_t), value :: z_count
            type(c_ptr), value :: options
            type(c_ptr), value :: report
            real(c_double), intent(in) :: vertices(*)
            integer(c_int64_t), intent(in) :: face_offsets(*)
            integer(c_int64_t), intent(in) :: face_vertices(*)
            real(c_double), intent(in) :: x(*)
            real(c_double), intent(in) :: y(*)
            real(c_double), intent(in) :: z(*)
            type(c_ptr), intent(inout) :: grid
        end function

        integer(c_int32_t) function tfq_grid_view(grid, view) bind(c)
            import
            type(c_ptr), value :: grid
            type(tfq_grid_cells), intent(inout) :: view
        end function

        integer(c_int32_t) function tfq_grid_fractions(grid, cells, options, fractions, report) bind(c)
            import
            type(c_ptr), value :: grid
            type(c_ptr), value :: cells
            type(c_ptr), value :: options
            type(c_ptr), value :: report
            real(c_double), intent(inout) :: fractions(*)
        end function

        subroutine tfq_grid_free(grid) bind(c)
            import
            type(c_ptr), value :: grid
        end subroutine

        integer(c_int32_t) function tfq_level_set_solid(values, x, x_count, y, y_count, z, z_count, options, solid, &
                report) bind(c)
            import
            integer(c_int64_t), value :: x_count
            integer(c_int64_t), value :: y_count
            integer(c_int64_t), value :: z_count
            type(c_ptr), value :: options
            type(c_ptr), value :: report
            real(c_double), intent(in) :: values(*)
            real(c_double), intent(in) :: x(*)
            real(c_double), intent(in) :: y(*)
            real(c_double), intent(in) :: z(*)
            type(c_ptr), intent(inout) :: solid
        end function

        integer(c_int32_t) function tfq_clip(vertices, vertex_count, face_offsets, face_vertices, face_count, &
                planes, plane_count, options, solid, report) bind(c)
            import
            integer(c_int64_t), value :: vertex_count
            integer(c_int64_t), value :: face_count
            integer(c_int64_t), value :: plane_count
            type(c_ptr), value :: options
            type(c_ptr), value :: report
            real(c_double), intent(in) :: vertices(*)
            integer(c_int64_t), intent(in) :: face_offsets(*)
            integer(c_int64_t), intent(in) :: face_vertices(*)
            real(c_double), intent(in) :: planes(*)
            type(c_ptr), intent(inout) :: solid
        end function

        integer(c_int32_t) function tfq_read_solid(path, options, solid, report) bind(c)
            import
            type(c_ptr), value :: options
            type(c_ptr), value :: report
            character(kind=c_char), intent(in) :: path(*)
            type(c_ptr), intent(inout) :: solid
        end function

        integer(c_int32_t) function tfq_read_mesh(path, options, mesh, report) bind(c)
            import
            type(c_ptr), value :: options
            type(c_ptr), value :: report
            character(kind=c_char), intent(in) :: path(*)
            type(c_ptr), intent(inout) :: mesh
        end function

        integer(c_int32_t) function tfq_write_mesh(path, mesh, cell_fields, cell_field_count, vertex_fields, &
                vertex_field_count, options, report) bind(c)
            import
            type(c_ptr), value :: cell_fields
            integer(c_int64_t), value :: cell_field_count
            type(c_ptr), value :: vertex_fields
            integer(c_int64_t), value :: vertex_field_count
            type(c_ptr), value :: options
            type(c_ptr), value :: report
            character(kind=c_char), intent(in) :: path(*)
            type(tfq_mesh), intent(in) :: mesh
        end function

        integer(c_int32_t) function tfq_write_rule(path, dimension, nodes, weights, node_count, fields, field_count, &
                options, report) bind(c)
            import
            integer(c_int32_t), value :: dimension
            integer(c_int64_t), value :: node_count
            type(c_ptr), value :: fields
            integer(c_int64_t), value :: field_count
            type(c_ptr), value :: options
            type(c_ptr), value :: report
            character(kind=c_char), intent(in) :: path(*)
            real(c_double), intent(in) :: nodes(*)
            real(c_double), intent(in) :: weights(*)
        end function

        integer(c_int32_t) function tfq_call(function, arguments, count, options, result, report) bind(c)
            import
            integer(c_int64_t), value :: count
            type(c_ptr), value :: options
            type(c_ptr), value :: report
            character(kind=c_char), intent(in) :: function(*)
            type(tfq_array), intent(in) :: arguments
            type(c_ptr), intent(inout) :: result
        end function

        type(c_ptr) function tfq_result_data(result, name, rows) bind(c)
            import
            type(c_ptr), value :: result
            type(c_ptr), value :: rows
            character(kind=c_char), intent(in) :: name(*)
        end function

        integer(c_int32_t) function tfq_result_view(result, name, view) bind(c)
            import
            type(c_ptr), value :: result
            character(kind=c_char), intent(in) :: name(*)
            type(tfq_array), intent(inout) :: view
        end function

        integer(c_int32_t) function tfq_result_copy(result, target) bind(c)
            import
            type(c_ptr), value :: result
            type(tfq_array), intent(in) :: target
        end function

        type(c_ptr) function tfq_result_name(result, place) bind(c)
            import
            type(c_ptr), value :: result
            integer(c_int64_t), value :: place
        end function

        subroutine tfq_result_free(result) bind(c)
            import
            type(c_ptr), value :: result
        end subroutine
    end interface
end module
