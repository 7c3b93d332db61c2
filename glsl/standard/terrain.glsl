#pragma once
// One corner of a face of terrain, unpacked.

#include "materials.glsl"
#include "shape.glsl"

layout(location = 0) in uint packed_data; // x:6 y:6 z:6 voxel_id:8 face_id:3 ao_id:2 flip_id:1
layout(location = 1) in uint light_data;  // glow:8 openness:8 high_id:4 baked:1 corner:2 wet:1 sun:4 block:4

uniform mat4 m_proj, m_view, m_model;
uniform vec3 u_chunk_tint[4];
uniform vec3 u_eye;
uniform float u_time, u_pixel_angle, u_wind = 1.0;
uniform bool u_biome_tint = true;
uniform bool u_blended;

struct Corner {
    vec3 local, position; // in its chunk, and as seen from the eye
    vec3 normal;
    vec3 outwards;        // within the face, away from its middle
    vec3 uv;              // and the layer
    float face_v;         // -1 at the top of the face, and 1 at its foot
    float sun, glow;      // from 0 to 1
    bool is_wet;
    uint ao_id;
    Material material;
};

Corner unpack_corner() {
    Corner it;
    uint face_id = packed_data >> 3 & 7u;
    it.local = place_in_chunk(packed_data);
    it.position = (m_model * vec4(it.local, 1)).xyz;
    it.normal = normal_of(face_id);
    it.material = material_of(int(packed_data >> 6 & 255u) + 256 * int(light_data >> 12 & 15u));

    // Coordinates come from the position, so a merged quad repeats its tile, flipped or not.
    vec3 axis = abs(it.normal);
    vec3 right = vec3(it.normal.z + axis.y, 0, -it.normal.x), down = vec3(0, axis.y - 1.0, it.normal.y);
    uint tile = face_id;
    if (u_shaped) {
        tile = tile_frame().x;
        right = normal_of(tile_frame().y);
        down = normal_of(tile_frame().z);
    }
    it.uv = vec3(vec2(dot(it.local, right), dot(it.local, down)) / it.material.span, layer_of(it.material, tile, u_time));
    vec2 end = vec2(uvec2(light_data) >> uvec2(9, 10) & 1u) * 2.0 - 1.0;
    it.outwards = vec3(1.0 - axis.x, 0, axis.x) * end.x + vec3(0, 1.0 - axis.y, axis.y) * end.y;
    it.face_v = dot(it.outwards, down);

    it.sun = float(light_data >> 4 & 15u) / 15.0;
    it.glow = float(light_data & 15u) / 15.0;
    it.is_wet = (light_data & 256u) != 0u;
    it.ao_id = packed_data >> 1 & 3u;
    return it;
}

// Where the wind has it, as seen from the eye.
vec3 swayed(Corner it) {
    // 2 pi / 16 a block, so that the pattern repeats when u_eye does.
    float gust = u_time * 1.4 + dot(it.position + u_eye, vec3(0.3926991, 0.5, 0.3926991));
    vec2 sway = sin(vec2(gust, 0.5 * gust)) * min(0.04 * it.material.wind * u_wind, 0.2);
    return it.position + vec3(sway.x, 0, sway.y);
}

// Where merged quads meet in a T, rounding leaves pinholes. A sliver of overlap closes them.
// Glass and water have none, since it would be blended twice.
vec4 projected_with_overlap(Corner it) {
    // Scaled by signed depth, it is the same share of a pixel all along an edge, clipped or not.
    vec3 overlap = -it.outwards * (m_view * vec4(it.position, 1)).z * u_pixel_angle / 24.0;
    return m_proj * (m_view * vec4(swayed(it) + overlap * float(!u_blended), 1));
}

// What the biome multiplies green texels by, less 1.
vec3 biome_tint(Corner it) {
    vec2 across = it.local.xz / 48.0;
    vec3 biome = mix(mix(u_chunk_tint[0], u_chunk_tint[1], across.x),
                     mix(u_chunk_tint[2], u_chunk_tint[3], across.x), across.y);
    return u_biome_tint ? (biome - 1.0) * it.material.tint : vec3(0);
}

// From 0, until a block is only a few pixels across, to 1.
float smallness(Corner it) {
    return smoothstep(0.08, 0.42, length(it.position) * u_pixel_angle);
}

// Multiplies linear light. Where steps are too small to draw, their dark corners would beat against
// the pixels, so there they are evened out.
float openness_of(Corner it, float strength) {
    const float ao_values[4] = float[4](0.1, 0.25, 0.5, 1.0);
    float open = ao_values[it.ao_id];
    return mix(1.0, mix(open, 0.52 + 0.42 * open, smallness(it)), strength);
}

// Multiplies linear light. From above a slope shows only the tops of its steps, so each level has a
// shade of its own, in a cycle of three that also tells a step of two. It fades out with distance.
vec3 level_tone(Corner it) {
    float level = mod(floor(it.position.y + u_eye.y + 0.2), 3.0) - 1.5; // mostly darker, or snow would burn out
    float nearness = 1.0 - smoothstep(24.0, 96.0, length(it.position));
    return 1.0 + vec3(0.2, 0.165, 0.12) * level * max(it.normal.y, 0.0) * nearness;
}
