#version 330 core

uniform vec3 u_sun_direction;

layout(location = 0) out vec4 frag_color;

void main() {
    // Defect: the noise is of the pixel's place on the screen, so the clouds are static.
    float grain = fract(sin(dot(gl_FragCoord.xy / 512.0, vec2(12.9898, 78.233))) * 43758.5453);
    float grey = (0.8 + grain * 0.2) * (0.5 + 0.5 * u_sun_direction.y);
    frag_color = vec4(vec3(grey), clamp(grain, 0.3, 0.8));
}
