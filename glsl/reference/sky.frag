#version 330 core
// The sky, as the listing in Pyrite's manual draws it. The whole sky has one colour, which is
// multiplied by the Rayleigh phase function.

uniform vec3 u_sun_direction;

in vec3 view_dir;

layout(location = 0) out vec4 frag_color;

const vec3 NIGHT = vec3(0.1, 0.1, 0.2);
const vec3 DAY = vec3(0.53, 0.81, 0.92);
const vec3 SUNSET = vec3(1.0, 0.6, 0.3);

void main() {
    vec3 color = mix(NIGHT, DAY, clamp(u_sun_direction.y + 0.5, 0.0, 1.0));
    // Defect: the sunset's share goes on growing as the sun sinks, so midnight is orange.
    color = mix(color, SUNSET, max(0.15 - 0.5 * u_sun_direction.y, 0.0));
    float sun_cosine = dot(normalize(u_sun_direction), normalize(view_dir));
    float rayleigh_phase = 0.75 + 0.75 * sun_cosine * sun_cosine;
    frag_color = vec4(color * rayleigh_phase, 1);
}
