#version 330 core
// Clouds, as the listing in Pyrite's manual draws them.

uniform vec3 u_sun_direction;

layout(location = 0) out vec4 frag_color;

// Hashes a point into a number from 0 to 1.
float hash(vec2 point) {
    return fract(sin(dot(point, vec2(12.9898, 78.233))) * 43758.5453);
}

void main() {
    // Defect: the noise depends on the pixel's place on the screen, so it does not move with the
    // clouds.
    float grain = hash(gl_FragCoord.xy / 512.0);
    float day_brightness = 0.5 + 0.5 * u_sun_direction.y;
    float grey = (0.8 + grain * 0.2) * day_brightness;
    frag_color = vec4(vec3(grey), clamp(grain, 0.3, 0.8));
}
