#version 330 core
// Terrain, as the listing in Pyrite's manual draws it. A comment marks each defect that is kept.

// The attributes hold these fields, from the high bit down:
//
//   packed_data   x:6 y:6 z:6 voxel_id:8 face_id:3 ao_id:2 flip_id:1
//   light_data    unread:24 sun:4 block:4
layout(location = 0) in uint packed_data;
layout(location = 1) in uint light_data;

uniform mat4 m_proj;
uniform mat4 m_view;
uniform mat4 m_model;
uniform vec3 u_sun_direction;

flat out int voxel_id;
out vec2 uv;
out float shading;
out vec3 frag_world_pos;
out float sun_light;
out float block_light;

const float CHUNK_SIZE = 48.0;
const vec4 AO_VALUES = vec4(0.1, 0.25, 0.5, 1.0);

// Returns the field of `word` that starts at bit `shift` and is `bits` wide.
float field(uint word, int shift, int bits) {
    uint mask = (1u << bits) - 1u;
    return float((word >> shift) & mask);
}

void main() {
    vec3 corner = vec3(field(packed_data, 26, 6),
                       field(packed_data, 20, 6),
                       field(packed_data, 14, 6));
    gl_Position = m_proj * m_view * m_model * vec4(corner, 1.0);
    // Defect: this is the position in the chunk, so fog is measured from the chunk's corner.
    frag_world_pos = corner;
    voxel_id = int(field(packed_data, 6, 8));
    sun_light = field(light_data, 4, 4) / 15.0;
    block_light = field(light_data, 0, 4) / 15.0;

    // The two high bits of face_id are the face's axis, and its low bit is set for a negative face.
    int axis = int(field(packed_data, 4, 2));
    float face_sign = 1.0 - 2.0 * field(packed_data, 3, 1);

    // Defect: one tile is stretched over the whole chunk, and a flipped quad mirrors it.
    vec2 place_on_face = axis == 0 ? corner.zy : axis == 1 ? corner.xz : corner.xy;
    vec2 stretched = place_on_face / CHUNK_SIZE;
    uint flip_id = packed_data & 1u;
    uv = flip_id == 0u ? stretched : 1.0 - stretched;

    float sun_cosine = normalize(u_sun_direction)[axis] * face_sign;
    int ao_id = int(field(packed_data, 1, 2));
    shading = (0.5 + max(sun_cosine, 0.0) * 0.5) * AO_VALUES[ao_id];
}
