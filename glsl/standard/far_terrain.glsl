#pragma once
// One corner of a face of far terrain, unpacked.

layout(location = 0) in uint far_place; // x:8 y:8 z:8 face_id:3 high_end:3 emissive:1 liquid:1
layout(location = 1) in uint far_top;   // red:8 green:8 blue:8 shade:8; for a liquid, its floor and its depth
layout(location = 2) in uint far_side;  // red:8 green:8 blue:8 slope_x:8; for a liquid, its own colour
layout(location = 3) in uint far_tint;  // red:8 green:8 blue:8 slope_z:8

uniform mat4 m_proj, m_view, m_model;
uniform float u_pixel_angle;
uniform bool u_biome_tint = true;

struct FarCorner {
    vec3 position; // as seen from the eye
    vec4 projected;
    vec3 normal;   // of a slope, with a y of 1
    // A slope is really a stair. This is how much the eye sees of its walls along x, its tops, and
    // its walls along z. Any other face is just one of the three.
    vec3 seen_of;
    float steepness;
    vec3 color;
    float shade;   // multiplies linear light
    float sun;     // its level on the floor of a sea
    bool is_floor, is_emissive;
    vec3 grain;    // in the cubes that mottle it
};

vec4 bytes_of(uint word) {
    return vec4(uvec4(word) >> uvec4(24, 16, 8, 0) & 255u);
}

FarCorner unpack_far_corner() {
    FarCorner it;
    uint face_id = far_place >> 5 & 7u;
    vec3 axis = vec3(equal(uvec3(face_id >> 1), uvec3(0, 1, 2)));
    it.position = (m_model * vec4(bytes_of(far_place).xyz, 1)).xyz;
    it.normal = (face_id & 1u) == 0u ? axis : -axis;
    it.normal.xz -= (vec2(uvec2(far_side, far_tint) & 255u) - 128.0) / 24.0 * axis.y;
    it.steepness = min(length(it.normal.xz), 1.0) * axis.y;
    // A sliver of overlap closes T-junctions. The flatter a face is seen, the wider it has to be.
    // Slopes share their corners, and would only cross each other.
    vec3 outwards = (vec3(uvec3(far_place) >> uvec3(2, 3, 4) & 1u) * 2.0 - 1.0) * (1.0 - axis) * float(it.steepness == 0.0);
    float reach = length(it.position), slant = min(reach / (abs(dot(it.position, axis)) + 0.001), 24.0);
    it.projected = m_proj * (m_view * vec4(it.position + outwards * reach * slant * u_pixel_angle / 64.0, 1));

    vec4 top = bytes_of(far_top) / 255.0;
    it.seen_of = max(-it.normal * it.position / max(reach, 0.001), 0.0) + 0.08 * axis;
    it.seen_of /= it.seen_of.x + it.seen_of.y + it.seen_of.z;
    it.color = mix(bytes_of(far_side).rgb / 255.0, top.rgb, it.seen_of.y);
    it.is_floor = (far_place & 1u) != 0u;
    it.is_emissive = (far_place & 2u) != 0u;
    // Each step darkens the corner at its foot.
    it.shade = it.is_floor ? 1.0 : top.a * (1.0 - 0.38 * max(axis.y * (1.0 - it.seen_of.y), it.steepness));
    it.sun = max(1.0 - top.a * 34.0, 0.0);
    // A cube is a quarter of a cell wide, or one block, and no face lies on the border of one.
    it.grain = bytes_of(far_place).xyz * vec3(m_model[0][0], 1, m_model[2][2]) / max(m_model[0][0], 1.0) + 0.37;
    return it;
}

vec3 tinted(vec3 color) {
    float greenness = u_biome_tint ? clamp((color.g - color.r) * 16.0, 0.0, 1.0) : 0.0;
    return color * mix(vec3(1), bytes_of(far_tint).rgb / 128.0, greenness);
}

// Its level distance from the eye, as far.frag fades by it. The floor of a sea is wanted under near
// water too, wherever the real floor has faded.
float range_of(FarCorner it, vec2 start) {
    return max(length(it.position.xz), it.is_floor ? start.y + 1.0 : 0.0);
}
