#pragma once
// The corners of slabs, stairs and other shapes, which lie off the grid.

layout(location = 2) in uint shape_data; // down:3 across:3 tile:3 x:4 y:4 z:4

uniform bool u_shaped; // only then is there any shape_data

vec3 place_in_chunk(uint packed_data) {
    vec3 place = vec3(uvec3(packed_data) >> uvec3(26, 20, 14) & 63u);
    if (u_shaped) place += vec3(uvec3(shape_data) >> uvec3(8, 4, 0) & 15u) / 16.0;
    return place;
}

// Each is a face_id: the face whose tile it shows, and where that tile's right and its bottom point.
uvec3 tile_frame() {
    return uvec3(shape_data) >> uvec3(12, 15, 18) & 7u;
}
