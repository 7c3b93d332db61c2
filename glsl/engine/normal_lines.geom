#version 330 core
// One line from the middle of each near quad that faces the eye, along its normal.

layout(triangles) in;
layout(line_strip, max_vertices = 2) out;

uniform mat4 m_proj, m_view;

in vec3 corner[], normal[];
out vec3 line_color;

void main() {
    // A quad is drawn as corners 0 1 2 and 0 2 3. Only in the first is the last edge the diagonal.
    vec3 diagonal = corner[2] - corner[0], side = corner[1] - corner[0];
    vec3 middle = corner[0] + 0.5 * diagonal;
    if (length(diagonal) < length(side) || length(middle) > 40.0 || dot(middle, normal[0]) > 0.0) return;
    for (int end = 0; end < 2; end++) {
        line_color = 0.5 + 0.5 * normal[0];
        gl_Position = m_proj * (m_view * vec4(middle + normal[0] * 0.5 * float(end), 1));
        EmitVertex();
    }
}
