#version 330 core
// One flat sheet, which the fragment shader cuts clouds out of.

layout(location = 0) in vec3 in_position;

uniform mat4 m_proj, m_view;
uniform float cloud_scale, u_time;
uniform vec3 player_pos, u_eye;

out vec3 position; // as seen from the eye
out vec2 place;    // in the noise texture

void main() {
    // The manual's drift, in cells a second; the engine winds it back through player_pos.
    vec3 sheet = (in_position + u_time * vec3(0.1, 0, 0.05) + player_pos) * cloud_scale;
    gl_Position = m_proj * (m_view * vec4(sheet, 1));
    position = vec3(sheet.x, 200.0 - u_eye.y, sheet.z);
    // Three times in the 192 cells that the sheet is wound back by.
    place = in_position.xz / 64.0;
}
