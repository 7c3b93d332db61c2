#version 330 core
// Finds which way an edge runs from the four corners of each pixel, and blurs along it, as FXAA does.

uniform sampler2D u_scene;
uniform vec2 u_texel_size;

in vec2 uv;

layout(location = 0) out vec4 frag_color;

vec3 color_at(vec2 texels) {
    return textureLod(u_scene, uv + texels * u_texel_size, 0.0).rgb;
}

float brightness(vec3 color) {
    return dot(color, vec3(0.3, 0.6, 0.1));
}

void main() {
    vec3 own = texelFetch(u_scene, ivec2(gl_FragCoord.xy), 0).rgb;
    vec4 corners = vec4(brightness(color_at(vec2(-0.5, -0.5))), brightness(color_at(vec2(0.5, -0.5))),
                        brightness(color_at(vec2(-0.5, 0.5))), brightness(color_at(vec2(0.5, 0.5))));
    vec2 rise = vec2(dot(corners, vec4(-1, 1, -1, 1)), dot(corners, vec4(-1, -1, 1, 1)));
    // The nearer an edge is to level or upright, the longer its steps are.
    vec2 along = clamp(vec2(-rise.y, rise.x) / (min(abs(rise.x), abs(rise.y)) + 0.02), -2.5, 2.5) * 0.45;
    vec3 blurred = 0.5 * (color_at(along) + color_at(-along));
    // Texels differ less than things do, and stay crisp.
    float contrast = length(rise) / (0.25 * dot(corners, vec4(1)) + 0.15);
    frag_color = vec4(mix(own, blurred, 0.85 * smoothstep(0.12, 0.35, contrast)), 1);
}
