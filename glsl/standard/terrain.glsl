#pragma once
// Unpacking of the vertices of near terrain.

#include "materials.glsl"
#include "shape.glsl"

// The attributes hold these fields, from the high bit down:
//
//   packed_data   x:6 y:6 z:6 voxel_id:8 face_id:3 ao_id:2 flip_id:1
//   light_data    glow:8 openness:8 high_id:4 baked:1 corner:2 wet:1 sun:4 block:4
layout(location = 0) in uint packed_data;
layout(location = 1) in uint light_data;

uniform mat4 m_proj;
uniform mat4 m_view;
uniform mat4 m_model;
// These are the biome's tints at the four corners of the chunk, with x changing first.
uniform vec3 u_chunk_tint[4];
uniform vec3 u_eye;
uniform float u_time;
uniform float u_pixel_angle;
uniform float u_wind = 1.0;
uniform bool u_biome_tint = true;
// This flag is set while glass or water is drawn.
uniform bool u_blended;

// One corner of a face of terrain.
struct Corner {
    // The position within the chunk.
    vec3 local;
    // The position relative to the eye.
    vec3 position;
    vec3 normal;
    // A diagonal in the plane of the face, which points away from the face's middle.
    vec3 outwards;
    // The texture coordinates, with the texture layer in z.
    vec3 uv;
    // This is -1 at the top of the face, and 1 at its bottom.
    float face_v;
    // The sunlight level, from 0 to 1.
    float sun;
    // The block light level, from 0 to 1.
    float glow;
    // This flag is set if liquid is in front of the face.
    bool is_wet;
    // The ambient occlusion, from 0 in a dark corner to 3 in the open.
    uint ao_id;
    Material material;
};

Corner unpack_corner() {
    uint face_id = (packed_data >> 3) & 7u;
    int low_id = int((packed_data >> 6) & 255u);
    int high_id = int((light_data >> 12) & 15u);

    Corner corner;
    corner.local = place_in_chunk(packed_data);
    corner.position = (m_model * vec4(corner.local, 1)).xyz;
    corner.normal = normal_of(face_id);
    // A block's id has twelve bits. high_id holds the top four.
    corner.material = material_of(low_id + 256 * high_id);

    // `right` and `down` are the directions in which the tile's u and v grow.
    vec3 axis = abs(corner.normal);
    vec3 right = vec3(corner.normal.z + axis.y, 0, -corner.normal.x);
    vec3 down = vec3(0, axis.y - 1.0, corner.normal.y);
    uint tile_face = face_id;
    if (u_shaped) {
        uvec3 frame = tile_frame();
        tile_face = frame.x;
        right = normal_of(frame.y);
        down = normal_of(frame.z);
    }
    // The texture coordinates come from the position. A merged quad therefore repeats its tile, and
    // it does not matter which diagonal splits the quad.
    vec2 place_on_face = vec2(dot(corner.local, right), dot(corner.local, down));
    float layer = layer_of(corner.material, tile_face, u_time);
    corner.uv = vec3(place_on_face / corner.material.span, layer);

    // The two `corner` bits say at which end of each of the quad's axes the vertex lies.
    vec2 end_signs = vec2((uvec2(light_data) >> uvec2(9, 10)) & 1u) * 2.0 - 1.0;
    // The first axis is x, or z on a face that points along x. The second is y, or z on a face that
    // points along y.
    vec3 first_axis = vec3(1.0 - axis.x, 0, axis.x);
    vec3 second_axis = vec3(0, 1.0 - axis.y, axis.y);
    corner.outwards = first_axis * end_signs.x + second_axis * end_signs.y;
    corner.face_v = dot(corner.outwards, down);

    const uint wet_bit = 256u;
    corner.sun = float((light_data >> 4) & 15u) / 15.0;
    corner.glow = float(light_data & 15u) / 15.0;
    corner.is_wet = (light_data & wet_bit) != 0u;
    corner.ao_id = (packed_data >> 1) & 3u;
    return corner;
}

// Returns the corner's position relative to the eye, after the wind has moved it.
vec3 swayed(Corner corner) {
    // The engine wraps u_eye round to keep its numbers small. The wavelength of 16 blocks along x
    // and z divides the distance at which it does, so the pattern does not jump there.
    const vec3 radians_per_block = vec3(0.3926991, 0.5, 0.3926991);
    float phase = u_time * 1.4 + dot(corner.position + u_eye, radians_per_block);
    float amplitude = min(0.04 * corner.material.wind * u_wind, 0.2);
    vec2 sway = sin(vec2(phase, 0.5 * phase)) * amplitude;
    return corner.position + vec3(sway.x, 0, sway.y);
}

// Returns the swayed corner in clip space, moved outwards by 1/24 of a pixel.
//
// Rounding leaves pinholes where merged quads meet in a T-junction, and this overlap closes them.
// Glass and water get no overlap, because it would be blended twice.
vec4 projected_with_overlap(Corner corner) {
    // Scaling by the signed depth makes the overlap the same share of a pixel all along an edge,
    // even if the near plane clips that edge.
    float view_z = (m_view * vec4(corner.position, 1)).z;
    vec3 overlap = -corner.outwards * view_z * u_pixel_angle / 24.0;
    return m_proj * (m_view * vec4(swayed(corner) + overlap * float(!u_blended), 1));
}

// Returns the factor by which the biome multiplies green texels, minus 1.
vec3 biome_tint(Corner corner) {
    const float chunk_size = 48.0;
    vec2 across = corner.local.xz / chunk_size;
    vec3 at_low_z = mix(u_chunk_tint[0], u_chunk_tint[1], across.x);
    vec3 at_high_z = mix(u_chunk_tint[2], u_chunk_tint[3], across.x);
    vec3 biome = mix(at_low_z, at_high_z, across.y);
    return u_biome_tint ? (biome - 1.0) * corner.material.tint : vec3(0);
}

// Returns 0 near the eye, rising to 1 where a block is only a few pixels across.
float smallness(Corner corner) {
    float blocks_per_pixel = length(corner.position) * u_pixel_angle;
    return smoothstep(0.08, 0.42, blocks_per_pixel);
}

// Returns the ambient occlusion, as a factor for linear light. A `strength` of 0 turns it off.
float openness_of(Corner corner, float strength) {
    const float ao_values[4] = float[4](0.1, 0.25, 0.5, 1.0);
    float unoccluded = ao_values[corner.ao_id];
    // Where the steps of a hillside are too small to draw, their dark corners would make moire
    // patterns, so the occlusion is evened out there.
    float evened_out = 0.52 + 0.42 * unoccluded;
    return mix(1.0, mix(unoccluded, evened_out, smallness(corner)), strength);
}

// Returns a factor for linear light that gives the tops of blocks a shade that depends on height.
//
// From above, a hillside shows only the tops of its steps, which would all look alike. The shades
// repeat every three blocks, so that a step of two shows too. The effect fades with distance.
vec3 level_tone(Corner corner) {
    // A top lies at a whole height, so 0.2 is added to keep rounding errors from lowering it.
    float height = floor(corner.position.y + u_eye.y + 0.2);
    // Two of the three shades are darker than normal, because brighter snow would burn out.
    float tone = mod(height, 3.0) - 1.5;
    float nearness = 1.0 - smoothstep(24.0, 96.0, length(corner.position));
    float is_top = max(corner.normal.y, 0.0);
    return 1.0 + vec3(0.2, 0.165, 0.12) * tone * is_top * nearness;
}
