#version 330 core
// Terrain in the style of the Glescraft tutorial. A fragment needs only its position in the chunk,
// and its tile.

// The attributes hold these fields, from the high bit down:
//
//   packed_data   x:6 y:6 z:6 voxel_id:8 face_id:3 ao_id:2 flip_id:1
//   light_data    glow:8 openness:8 high_id:4 baked:1 corner:2 wet:1 sun:4 block:4
//
// This pack has no lighting, so it reads only high_id and corner from light_data.
layout(location = 0) in uint packed_data;
layout(location = 1) in uint light_data;

#include "materials.glsl"
#include "shape.glsl"

uniform mat4 m_proj;
uniform mat4 m_view;
uniform mat4 m_model;

// This is the position in the chunk, measured in tiles.
out vec3 place;
// This is -1 at the top of the face, and 1 at its bottom.
out float face_v;
// This is the index of the face's tile in the atlas.
flat out int tile;
// This is 1 for a top or a bottom, and 0 for a side.
flat out int is_level;

// The faces are numbered +X, -X, +Y, -Y, +Z, -Z, so half of a face's id is its axis.
const uint Y_AXIS = 1u;

void main() {
    int low_id = int((packed_data >> 6) & 255u);
    int high_id = int((light_data >> 12) & 15u);
    // A block's id has twelve bits. high_id holds the top four.
    Material material = material_of(low_id + 256 * high_id);
    uint face_id = (packed_data >> 3) & 7u;
    vec4 local = vec4(place_in_chunk(packed_data), 1);
    gl_Position = m_proj * (m_view * (m_model * local));

    place = local.xyz / material.span;
    is_level = int((face_id >> 1) == Y_AXIS);

    // The high `corner` bit is set at the high end of the quad's second axis. That is z on a level
    // face, where v grows with z, and y on a side, where v grows downwards.
    float second_axis_end = float((light_data >> 10) & 1u) * 2.0 - 1.0;
    face_v = second_axis_end * (is_level == 1 ? 1.0 : -1.0);

    uint tile_face = face_id;
    if (u_shaped) {
        // A shape's tile may be turned. Its place is therefore replaced by one from which the
        // fragment stage derives the turned texture coordinates. shape.glsl describes `frame`.
        uvec3 frame = tile_frame();
        vec2 uv = vec2(dot(place, normal_of(frame.y)), dot(place, normal_of(frame.z)));
        place = is_level == 1 ? vec3(uv.x, 0, uv.y) : vec3(uv.x, -uv.y, 0);
        tile_face = frame.x;
        face_v = 0.0;
    }

    // face_layers has one byte for each face, four to a word.
    uint four_layers = material.face_layers[tile_face >> 2];
    uint byte_index = tile_face & 3u;
    tile = material.first_layer + int((four_layers >> (byte_index * 8u)) & 255u);
}
