#pragma once
// The vertices of slabs, stairs and other shapes, which lie between the points of the block grid.

// From the high bit down, the fields are down:3 across:3 tile:3 x:4 y:4 z:4.
layout(location = 2) in uint shape_data;

// The engine supplies shape_data only while this flag is set.
uniform bool u_shaped;

// Returns the position of a vertex within its chunk, in blocks.
vec3 place_in_chunk(uint packed_data) {
    // The top 18 bits of packed_data hold x, y and z in whole blocks.
    vec3 place = vec3((uvec3(packed_data) >> uvec3(26, 20, 14)) & 63u);
    if (u_shaped) {
        vec3 sixteenths = vec3((uvec3(shape_data) >> uvec3(8, 4, 0)) & 15u);
        place += sixteenths / 16.0;
    }
    return place;
}

// Returns three face ids that say how a shape's tile is laid. x is the face whose tile is shown.
// y is the face towards which the tile's right edge points, and z is that of its bottom edge.
uvec3 tile_frame() {
    return (uvec3(shape_data) >> uvec3(12, 15, 18)) & 7u;
}
