#version 330 core
// Stretches any target over the picture.

uniform sampler2D u_target;
uniform int u_showing;
uniform vec2 u_planes;

in vec2 uv;

layout(location = 0) out vec4 frag_color;

const int COLOR = 0, GREY = 1, DEPTH = 2, SHADOW = 3, DIMMED = 4, INVALID = 5;

void main() {
    vec4 texel = texelFetch(u_target, ivec2(uv * vec2(textureSize(u_target, 0))), 0);
    // By the bits, since a compiler may take isnan() to be false.
    uvec4 bits = floatBitsToUint(texel) & 0x7fffffffu;
    uint largest = max(max(bits.r, bits.g), max(bits.b, bits.a));
    vec3 shown = texel.rgb;
    if (u_showing == GREY) {
        shown = texel.rrr;
    } else if (u_showing == DEPTH) {
        // From black at the near plane to white at the far one, by the logarithm of the distance.
        shown = vec3(log(mix(1.0, u_planes.x / u_planes.y, texel.r)) / log(u_planes.x / u_planes.y));
    } else if (u_showing == SHADOW) {
        // Nearly all of a cascade's depth is empty sky between the light and the land.
        shown = vec3(1.0 / (1.0 + 14.0 * (1.0 - texel.r)));
    } else if (u_showing == DIMMED) {
        shown = vec3(0.6 * dot(clamp(texel.rgb, 0.0, 1.0), vec3(0.3, 0.6, 0.1)));
    } else if (u_showing == INVALID) {
        if (largest < 0x7f800000u) discard;
        shown = largest > 0x7f800000u ? vec3(1, 0, 1) : vec3(0, 1, 1);
    }
    frag_color = vec4(shown, 1);
}
