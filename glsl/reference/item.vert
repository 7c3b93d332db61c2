#version 330 core
// A block that is dropped or held, as the listing in Pyrite's manual draws it.

layout(location = 0) in vec3 in_position;
layout(location = 1) in vec2 in_tex_coord;
layout(location = 2) in float in_face_id;

uniform mat4 m_proj;
uniform mat4 m_view;
uniform mat4 m_model;
uniform vec3 u_sun_direction;

out vec2 uv;
out float brightness;
out vec3 frag_world_pos;

void main() {
    // The faces are numbered +X, -X, +Y, -Y, +Z, -Z.
    int face_id = int(in_face_id);
    int axis = face_id / 2;
    float face_sign = face_id % 2 == 0 ? 1.0 : -1.0;
    // Defect: the normal does not turn with the item.
    float sun_cosine = normalize(u_sun_direction)[axis] * face_sign;
    brightness = 0.5 + max(sun_cosine, 0.0) * 0.5;

    gl_Position = m_proj * m_view * m_model * vec4(in_position, 1.0);
    // Defect: fog is measured from the item's own corner.
    frag_world_pos = in_position;
    uv = in_tex_coord;
}
