#pragma once
// Unpacking of the vertices of far terrain.

// The attributes hold these fields, from the high bit down:
//
//   far_place   x:8 y:8 z:8 face_id:3 high_end:3 emissive:1 liquid:1
//   far_top     red:8 green:8 blue:8 shade:8
//   far_side    red:8 green:8 blue:8 slope_x:8
//   far_tint    red:8 green:8 blue:8 slope_z:8
//
// For a liquid, far_top holds the colour of the floor and the depth, and far_side holds the colour
// of the liquid itself. high_end has a bit for each axis, which is set at the quad's high end.
layout(location = 0) in uint far_place;
layout(location = 1) in uint far_top;
layout(location = 2) in uint far_side;
layout(location = 3) in uint far_tint;

uniform mat4 m_proj;
uniform mat4 m_view;
uniform mat4 m_model;
uniform float u_pixel_angle;
uniform bool u_biome_tint = true;

// One corner of a face of far terrain.
struct FarCorner {
    // The position relative to the eye.
    vec3 position;
    // The position in clip space.
    vec4 projected;
    // The normal. A slope's normal is not normalised, and has a y of 1.
    vec3 normal;
    // A slope stands for a staircase of blocks. These are the shares that the eye sees of the walls
    // that face along x, of the tops, and of the walls that face along z. They add up to 1. Any
    // other face is wholly one of the three.
    vec3 seen_of;
    // The gradient of a slope, up to 1. It is 0 for any other face.
    float steepness;
    // The gamma-encoded colour before lighting.
    vec3 color;
    // The ambient occlusion, which multiplies linear light.
    float shade;
    // The sunlight level on the floor of a sea, from 0 to 1. It is valid only if is_floor is set.
    float sun;
    // This flag is set if the face belongs to a sea or its floor.
    bool is_floor;
    bool is_emissive;
    // The position in a grid of small cubes, to each of which far.frag gives a random brightness.
    vec3 grain;
};

// Returns the four bytes of a word, highest first, each from 0 to 255.
vec4 bytes_of(uint word) {
    return vec4((uvec4(word) >> uvec4(24, 16, 8, 0)) & 255u);
}

FarCorner unpack_far_corner() {
    FarCorner corner;
    vec3 place_in_tile = bytes_of(far_place).xyz;
    corner.position = (m_model * vec4(place_in_tile, 1)).xyz;
    float range = length(corner.position);

    // The faces are numbered +X, -X, +Y, -Y, +Z, -Z. `axis` is 1 along the face's axis, and else 0.
    uint face_id = (far_place >> 5) & 7u;
    vec3 axis = vec3(equal(uvec3(face_id >> 1), uvec3(0, 1, 2)));
    corner.normal = (face_id & 1u) == 0u ? axis : -axis;

    // A slope is stored as 128, plus 24 for each block of rise per block. Only tops can slope.
    vec2 slope = (vec2(uvec2(far_side, far_tint) & 255u) - 128.0) / 24.0;
    corner.normal.xz -= slope * axis.y;
    corner.steepness = min(length(corner.normal.xz), 1.0) * axis.y;

    // Each quad grows by a sliver, which closes the cracks at T-junctions. The more obliquely a
    // face is seen, the wider the sliver must be. Slopes get none: they share their corners, and
    // would only cross each other.
    vec3 high_end = vec3((uvec3(far_place) >> uvec3(2, 3, 4)) & 1u);
    vec3 outwards = (high_end * 2.0 - 1.0) * (1.0 - axis) * float(corner.steepness == 0.0);
    float obliqueness = min(range / (abs(dot(corner.position, axis)) + 0.001), 24.0);
    vec3 overlap = outwards * range * obliqueness * u_pixel_angle / 64.0;
    corner.projected = m_proj * (m_view * vec4(corner.position + overlap, 1));

    // A kind of face is seen as far as it points towards the eye. The small constant share keeps
    // the sum above zero for a face that is seen edge on.
    corner.seen_of = max(-corner.normal * corner.position / max(range, 0.001), 0.0) + 0.08 * axis;
    corner.seen_of /= corner.seen_of.x + corner.seen_of.y + corner.seen_of.z;

    vec4 top = bytes_of(far_top) / 255.0;
    vec3 side_color = bytes_of(far_side).rgb / 255.0;
    corner.color = mix(side_color, top.rgb, corner.seen_of.y);
    corner.is_floor = (far_place & 1u) != 0u;
    corner.is_emissive = (far_place & 2u) != 0u;

    // Each step of a staircase darkens the corner at its foot.
    float step_occlusion = max(axis.y * (1.0 - corner.seen_of.y), corner.steepness);
    corner.shade = corner.is_floor ? 1.0 : top.a * (1.0 - 0.38 * step_occlusion);

    // For a liquid, top.a is the depth in blocks divided by 255. Sunlight loses 2 of its 15 levels
    // in each block of liquid.
    const float sun_lost_per_depth = 255.0 * 2.0 / 15.0;
    corner.sun = max(1.0 - top.a * sun_lost_per_depth, 0.0);

    // A grain cube is a quarter of a cell wide, but at least one block. The offset keeps every face
    // off the border between two cubes, where rounding would make it flicker.
    // The diagonal of m_model holds the tile's scale.
    vec3 blocks_per_unit = vec3(m_model[0][0], 1, m_model[2][2]);
    float cube_width = max(m_model[0][0], 1.0);
    corner.grain = place_in_tile * blocks_per_unit / cube_width + 0.37;
    return corner;
}

// Multiplies `color` by the biome's tint, as far as the colour is green.
vec3 tinted(vec3 color) {
    float greenness = u_biome_tint ? clamp((color.g - color.r) * 16.0, 0.0, 1.0) : 0.0;
    // A stored tint of 128 changes nothing.
    vec3 tint = bytes_of(far_tint).rgb / 128.0;
    return color * mix(vec3(1), tint, greenness);
}

// Returns the horizontal distance from the eye by which far.frag fades the corner in and out.
// `fade_in` is u_far_start. The floor of a sea always counts as past the fade-in, because it must
// show under near water wherever the real floor has faded out.
float range_of(FarCorner corner, vec2 fade_in) {
    return max(length(corner.position.xz), corner.is_floor ? fade_in.y + 1.0 : 0.0);
}
