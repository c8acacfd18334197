# find_package(halyard) gives halyard::halyard (the C API), halyard::rti1516e and halyard::hla13.
if(TARGET halyard::halyard)
    return()
endif()
get_filename_component(_halyard_prefix "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)

function(_halyard_import name file headers)
    add_library(halyard::${name} SHARED IMPORTED)
    set_target_properties(halyard::${name} PROPERTIES
        IMPORTED_LOCATION "${_halyard_prefix}/lib/${file}"
        INTERFACE_INCLUDE_DIRECTORIES "${_halyard_prefix}/${headers}"
        INTERFACE_LINK_LIBRARIES "${ARGN}")
endfunction()

_halyard_import(halyard libhalyard.so include)
_halyard_import(fedtime1516e libfedtime1516e.so include/rti1516e)
_halyard_import(rti1516e librti1516e.so include/rti1516e halyard::fedtime1516e)
_halyard_import(fedtime13 libFedTime.so include/hla13)
_halyard_import(hla13 libRTI-NG.so include/hla13 halyard::fedtime13)
unset(_halyard_prefix)
