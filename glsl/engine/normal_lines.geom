#version 330 core
// This stage draws a line along the normal, from the middle of each nearby quad that faces the eye.

layout(triangles) in;
layout(line_strip, max_vertices = 2) out;

uniform mat4 m_proj;
uniform mat4 m_view;

// These positions are relative to the eye.
in vec3 corner[];
in vec3 normal[];
out vec3 line_color;

// Both lengths are in blocks.
const float MAX_DISTANCE = 40.0;
const float LINE_LENGTH = 0.5;

void main() {
    // A quad is drawn as the triangles 0 1 2 and 0 2 3, and only the first must make a line. In
    // that triangle, the edge to the last corner is the quad's diagonal, and so is the longer edge.
    vec3 to_second = corner[1] - corner[0];
    vec3 to_last = corner[2] - corner[0];
    vec3 middle = corner[0] + 0.5 * to_last;

    bool is_second_triangle = length(to_last) < length(to_second);
    bool is_too_far = length(middle) > MAX_DISTANCE;
    bool faces_away = dot(middle, normal[0]) > 0.0;
    if (is_second_triangle || is_too_far || faces_away) return;

    for (int end = 0; end < 2; end++) {
        line_color = 0.5 + 0.5 * normal[0];
        gl_Position = m_proj * (m_view * vec4(middle + normal[0] * LINE_LENGTH * float(end), 1));
        EmitVertex();
    }
}
