#version 330 core
// This shader stretches any render target over the picture, for inspection.

uniform sampler2D u_target;
uniform int u_showing;
// These are the distances to the near plane and the far plane.
uniform vec2 u_planes;

in vec2 uv;

layout(location = 0) out vec4 frag_color;

// These are the values of u_showing, which match the engine's DisplayMode.
const int COLOR = 0;
const int GREY = 1;
const int DEPTH = 2;
const int SHADOW = 3;
const int DIMMED = 4;
// This mode marks NaN and infinity, and leaves all other pixels as they are.
const int INVALID = 5;

const vec3 LUMINANCE_WEIGHTS = vec3(0.3, 0.6, 0.1);
const vec3 NAN_COLOR = vec3(1, 0, 1);
const vec3 INFINITY_COLOR = vec3(0, 1, 1);

// Without its sign, a finite float has smaller bits than infinity, and a NaN has larger bits.
const uint ALL_BUT_SIGN = 0x7fffffffu;
const uint INFINITY_BITS = 0x7f800000u;

void main() {
    vec4 texel = texelFetch(u_target, ivec2(uv * vec2(textureSize(u_target, 0))), 0);
    vec3 shown = texel.rgb;
    if (u_showing == GREY) {
        shown = texel.rrr;
    } else if (u_showing == DEPTH) {
        // The grey follows the logarithm of the distance, from black at the near plane to white at
        // the far plane.
        float near_over_far = u_planes.x / u_planes.y;
        float near_over_distance = mix(1.0, near_over_far, texel.r);
        shown = vec3(log(near_over_distance) / log(near_over_far));
    } else if (u_showing == SHADOW) {
        // Nearly all of a cascade's range of depth is empty sky between the light and the land, so
        // this curve spends most of the greys on the far end.
        shown = vec3(1.0 / (1.0 + 14.0 * (1.0 - texel.r)));
    } else if (u_showing == DIMMED) {
        shown = vec3(0.6 * dot(clamp(texel.rgb, 0.0, 1.0), LUMINANCE_WEIGHTS));
    } else if (u_showing == INVALID) {
        // The bits are compared, because a compiler may assume that isnan() is always false.
        uvec4 bits = floatBitsToUint(texel) & ALL_BUT_SIGN;
        uint largest = max(max(bits.r, bits.g), max(bits.b, bits.a));
        if (largest < INFINITY_BITS) discard;
        shown = largest > INFINITY_BITS ? NAN_COLOR : INFINITY_COLOR;
    }
    frag_color = vec4(shown, 1);
}
