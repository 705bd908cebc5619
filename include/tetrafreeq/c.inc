! The functions of tetrafreeq.h as they are. A pointer that may be NULL is a type(c_ptr): c_loc(x) or c_null_ptr.
module tetrafreeq_c
    use, intrinsic :: iso_c_binding
    use tetrafreeq_types
    implicit none

    type, bind(c) :: tfq_mesh
        integer(c_int64_t) :: size
        type(c_ptr) :: vertices
        integer(c_int64_t) :: vertex_count
        type(c_ptr) :: face_offsets
        type(c_ptr) :: face_vertices
        integer(c_int64_t) :: face_count
        type(c_ptr) :: cell_offsets
        type(c_ptr) :: cell_faces
        integer(c_int64_t) :: cell_count
    end type

    type, bind(c) :: tfq_subset
        integer(c_int64_t) :: size
        type(c_ptr) :: list
        integer(c_int64_t) :: first
        integer(c_int64_t) :: count
    end type

    interface
        integer(c_int32_t) function tfq_options_init(options, size) bind(c)
            import
            type(tfq_options), intent(inout) :: options
            integer(c_int64_t), value :: size
        end function

        integer(c_int32_t) function tfq_report_init(report, size) bind(c)
            import
            type(tfq_report), intent(inout) :: report
            integer(c_int64_t), value :: size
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

        integer(c_int64_t) function tfq_rule_size(degree) bind(c)
            import
            integer(c_int32_t), value :: degree
        end function

        integer(c_int32_t) function tfq_rule(vertices, vertex_count, face_offsets, face_vertices, face_count, &
                degree, options, nodes, weights, capacity, node_count, report) bind(c)
            import
            real(c_double), intent(in) :: vertices(*)
            integer(c_int64_t), value :: vertex_count, face_count, capacity
            integer(c_int64_t), intent(in) :: face_offsets(*), face_vertices(*)
            integer(c_int32_t), value :: degree
            type(c_ptr), value :: options, report
            real(c_double), intent(inout) :: nodes(*), weights(*)
            integer(c_int64_t), intent(inout) :: node_count
        end function

        integer(c_int32_t) function tfq_compact_rule(vertices, vertex_count, face_offsets, face_vertices, &
                face_count, degree, options, nodes, weights, capacity, node_count, report) bind(c)
            import
            real(c_double), intent(in) :: vertices(*)
            integer(c_int64_t), value :: vertex_count, face_count, capacity
            integer(c_int64_t), intent(in) :: face_offsets(*), face_vertices(*)
            integer(c_int32_t), value :: degree
            type(c_ptr), value :: options, report
            real(c_double), intent(inout) :: nodes(*), weights(*)
            integer(c_int64_t), intent(inout) :: node_count
        end function

        integer(c_int64_t) function tfq_box_rule_size(degree) bind(c)
            import
            integer(c_int32_t), value :: degree
        end function

        integer(c_int32_t) function tfq_box_rule(vertices, vertex_count, face_offsets, face_vertices, face_count, &
                degree, options, nodes, weights, capacity, node_count, report) bind(c)
            import
            real(c_double), intent(in) :: vertices(*)
            integer(c_int64_t), value :: vertex_count, face_count, capacity
            integer(c_int64_t), intent(in) :: face_offsets(*), face_vertices(*)
            integer(c_int32_t), value :: degree
            type(c_ptr), value :: options, report
            real(c_double), intent(inout) :: nodes(*), weights(*)
            integer(c_int64_t), intent(inout) :: node_count
        end function

        integer(c_int64_t) function tfq_star_rule_capacity(face_offsets, face_count, degree) bind(c)
            import
            integer(c_int64_t), intent(in) :: face_offsets(*)
            integer(c_int64_t), value :: face_count
            integer(c_int32_t), value :: degree
        end function

        integer(c_int32_t) function tfq_star_rule(vertices, vertex_count, face_offsets, face_vertices, face_count, &
                degree, options, nodes, weights, capacity, node_count, report) bind(c)
            import
            real(c_double), intent(in) :: vertices(*)
            integer(c_int64_t), value :: vertex_count, face_count, capacity
            integer(c_int64_t), intent(in) :: face_offsets(*), face_vertices(*)
            integer(c_int32_t), value :: degree
            type(c_ptr), value :: options, report
            real(c_double), intent(inout) :: nodes(*), weights(*)
            integer(c_int64_t), intent(inout) :: node_count
        end function

        integer(c_int64_t) function tfq_tetrahedron_rule_size(degree) bind(c)
            import
            integer(c_int32_t), value :: degree
        end function

        integer(c_int32_t) function tfq_composite_rule(vertices, vertex_count, tetrahedra, tetrahedron_count, &
                degree, options, nodes, weights, capacity, node_count, report) bind(c)
            import
            real(c_double), intent(in) :: vertices(*)
            integer(c_int64_t), value :: vertex_count, tetrahedron_count, capacity
            integer(c_int64_t), intent(in) :: tetrahedra(*)
            integer(c_int32_t), value :: degree
            type(c_ptr), value :: options, report
            real(c_double), intent(inout) :: nodes(*), weights(*)
            integer(c_int64_t), intent(inout) :: node_count
        end function

        integer(c_int32_t) function tfq_compress_rule(input_nodes, input_weights, input_count, degree, options, &
                nodes, weights, indices, capacity, node_count, report) bind(c)
            import
            real(c_double), intent(in) :: input_nodes(*), input_weights(*)
            integer(c_int64_t), value :: input_count, capacity
            integer(c_int32_t), value :: degree
            type(c_ptr), value :: options, indices, report
            real(c_double), intent(inout) :: nodes(*), weights(*)
            integer(c_int64_t), intent(inout) :: node_count
        end function

        integer(c_int64_t) function tfq_polygon_rule_size(degree) bind(c)
            import
            integer(c_int32_t), value :: degree
        end function

        integer(c_int32_t) function tfq_polygon_rule(vertices, vertex_count, degree, options, nodes, weights, &
                capacity, node_count, report) bind(c)
            import
            real(c_double), intent(in) :: vertices(*)
            integer(c_int64_t), value :: vertex_count, capacity
            integer(c_int32_t), value :: degree
            type(c_ptr), value :: options, report
            real(c_double), intent(inout) :: nodes(*), weights(*)
            integer(c_int64_t), intent(inout) :: node_count
        end function

        integer(c_int32_t) function tfq_exponents(degree, options, exponents, capacity, report) bind(c)
            import
            integer(c_int32_t), value :: degree
            type(c_ptr), value :: options, report
            integer(c_int32_t), intent(inout) :: exponents(*)
            integer(c_int64_t), value :: capacity
        end function

        integer(c_int32_t) function tfq_chebyshev_moments(vertices, vertex_count, face_offsets, face_vertices, &
                face_count, degree, options, moments, capacity, bounds, report) bind(c)
            import
            real(c_double), intent(in) :: vertices(*)
            integer(c_int64_t), value :: vertex_count, face_count, capacity
            integer(c_int64_t), intent(in) :: face_offsets(*), face_vertices(*)
            integer(c_int32_t), value :: degree
            type(c_ptr), value :: options, bounds, report
            real(c_double), intent(inout) :: moments(*)
        end function

        integer(c_int32_t) function tfq_monomial_moments(vertices, vertex_count, face_offsets, face_vertices, &
                face_count, degree, center, scale, options, moments, capacity, report) bind(c)
            import
            real(c_double), intent(in) :: vertices(*), center(*), scale(*)
            integer(c_int64_t), value :: vertex_count, face_count, capacity
            integer(c_int64_t), intent(in) :: face_offsets(*), face_vertices(*)
            integer(c_int32_t), value :: degree
            type(c_ptr), value :: options, report
            real(c_double), intent(inout) :: moments(*)
        end function

        integer(c_int32_t) function tfq_validate(vertices, vertex_count, face_offsets, face_vertices, face_count, &
                options, properties, report) bind(c)
            import
            real(c_double), intent(in) :: vertices(*)
            integer(c_int64_t), value :: vertex_count, face_count
            integer(c_int64_t), intent(in) :: face_offsets(*), face_vertices(*)
            type(c_ptr), value :: options, properties, report
        end function

        integer(c_int32_t) function tfq_contains(vertices, vertex_count, face_offsets, face_vertices, face_count, &
                points, point_count, options, inside, report) bind(c)
            import
            real(c_double), intent(in) :: vertices(*), points(*)
            integer(c_int64_t), value :: vertex_count, face_count, point_count
            integer(c_int64_t), intent(in) :: face_offsets(*), face_vertices(*)
            type(c_ptr), value :: options, report
            integer(c_int32_t), intent(inout) :: inside(*)
        end function

        integer(c_int64_t) function tfq_mesh_rules_capacity(cell_count, kind, degree, degrees) bind(c)
            import
            integer(c_int64_t), value :: cell_count
            integer(c_int32_t), value :: kind, degree
            type(c_ptr), value :: degrees
        end function

        integer(c_int32_t) function tfq_mesh_rules(mesh, cells, kind, degree, degrees, options, nodes, weights, &
                capacity, node_offsets, statuses, report) bind(c)
            import
            type(tfq_mesh), intent(in) :: mesh
            type(c_ptr), value :: cells, degrees, options, statuses, report
            integer(c_int32_t), value :: kind, degree
            real(c_double), intent(inout) :: nodes(*), weights(*)
            integer(c_int64_t), value :: capacity
            integer(c_int64_t), intent(inout) :: node_offsets(*)
        end function

        integer(c_int64_t) function tfq_face_rules_capacity(mesh, faces, degree, degrees, options) bind(c)
            import
            type(tfq_mesh), intent(in) :: mesh
            type(c_ptr), value :: faces, degrees, options
            integer(c_int32_t), value :: degree
        end function

        integer(c_int32_t) function tfq_face_rules(mesh, faces, degree, degrees, options, nodes, weights, normals, &
                capacity, node_offsets, statuses, report) bind(c)
            import
            type(tfq_mesh), intent(in) :: mesh
            type(c_ptr), value :: faces, degrees, options, normals, statuses, report
            integer(c_int32_t), value :: degree
            real(c_double), intent(inout) :: nodes(*), weights(*)
            integer(c_int64_t), value :: capacity
            integer(c_int64_t), intent(inout) :: node_offsets(*)
        end function

        integer(c_int32_t) function tfq_face_signs(mesh, cells, options, signs, capacity, statuses, report) bind(c)
            import
            type(tfq_mesh), intent(in) :: mesh
            type(c_ptr), value :: cells, options, statuses, report
            integer(c_int32_t), intent(inout) :: signs(*)
            integer(c_int64_t), value :: capacity
        end function
    end interface
end module
