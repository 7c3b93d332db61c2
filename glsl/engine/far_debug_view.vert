#version 330 core
// The debug views of far terrain, to match debug_view.vert.

layout(location = 0) in uint far_place;
layout(location = 1) in uint far_top;
layout(location = 2) in uint far_side;
layout(location = 3) in uint far_tint;

uniform mat4 m_proj, m_view, m_model;
uniform float u_pixel_angle;
uniform int u_view, u_far_level;

centroid out vec3 shown;
out vec3 position;

const int LINES = -1, WIREFRAME = 1, NORMALS = 2, AO = 3, SUNLIGHT = 4, BLOCKLIGHT = 5, LEVELS = 8;

void main() {
    uint face_id = far_place >> 5 & 7u;
    vec3 axis = vec3(equal(uvec3(face_id >> 1), uvec3(0, 1, 2)));
    vec3 normal = (face_id & 1u) == 0u ? axis : -axis;
    position = (m_model * vec4(uvec3(far_place) >> uvec3(24, 16, 8) & 255u, 1)).xyz;
    normal.xz -= (vec2(uvec2(far_side, far_tint) & 255u) - 128.0) / 24.0 * axis.y;
    // A sliver of overlap closes T-junctions. The flatter a face is seen, the wider it has to be.
    // Slopes share their corners, and would only cross each other.
    vec3 outwards = (vec3(uvec3(far_place) >> uvec3(2, 3, 4) & 1u) * 2.0 - 1.0) * (1.0 - axis) * float(normal == sign(normal) * axis);
    float reach = length(position), slant = min(reach / (abs(dot(position, axis)) + 0.001), 24.0);
    gl_Position = m_proj * (m_view * vec4(position + outwards * reach * slant * u_pixel_angle / 64.0, 1));

    normal = normalize(normal);
    // Each level turns the hue by a golden share of the circle, so that neighbours stand apart.
    vec3 hue = 0.55 + 0.45 * cos(2.4 * float(u_far_level - 1) + vec3(0, 2.1, 4.2));
    switch (u_view) {
    case LINES: shown = mix(vec3(0.8, 0.95, 1), 0.6 + 0.4 * normal, 0.6) * 0.35; break;
    case WIREFRAME: shown = vec3(0.035, 0.045, 0.07); break;
    case NORMALS: shown = 0.5 + 0.5 * normal; break;
    case AO: shown = vec3((far_place & 1u) != 0u ? 255u : far_top & 255u) / 255.0; break;
    case SUNLIGHT: shown = vec3(1); break;
    case BLOCKLIGHT: shown = vec3(far_place >> 1 & 1u); break;
    case LEVELS: shown = hue * (0.7 + 0.3 * normal.y + 0.1 * abs(normal.z)); break;
    default: shown = vec3(0.25, 0.1, 0.04);
    }
}
