#version 330 core
// One colour for the whole sky, times the Rayleigh phase function.

uniform vec3 u_sun_direction;

in vec3 view_dir;

layout(location = 0) out vec4 frag_color;

const vec3 NIGHT = vec3(0.1, 0.1, 0.2), DAY = vec3(0.53, 0.81, 0.92), SUNSET = vec3(1.0, 0.6, 0.3);

void main() {
    vec3 hue = mix(NIGHT, DAY, clamp(u_sun_direction.y + 0.5, 0.0, 1.0));
    // Defect: the sunset's share goes on growing, so midnight is orange.
    hue = mix(hue, SUNSET, max(0.15 - 0.5 * u_sun_direction.y, 0.0));
    float cosine = dot(normalize(u_sun_direction), normalize(view_dir));
    frag_color = vec4(hue * (0.75 + 0.75 * cosine * cosine), 1);
}
