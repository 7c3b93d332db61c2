#version 330 core

uniform sampler2D u_texture_breaking; // eight stages of cracks, stacked
uniform float mining_progress;

in vec2 uv;

layout(location = 0) out vec4 frag_color;

void main() {
    // The outline is measured in pixels. From a texture, it would break up wherever it is under one wide.
    vec2 pixel = sqrt(dFdx(uv) * dFdx(uv) + dFdy(uv) * dFdy(uv)) + 1e-6;
    vec2 inside = (min(uv, 1.0 - uv) - max(1.3 * pixel, 1.0 / 96.0)) / pixel;
    vec4 outline = vec4(0.04, 0.04, 0.05, 0.8 * clamp(0.5 - min(inside.x, inside.y), 0.0, 1.0));

    vec2 place = clamp(uv, 0.001, 0.999);
    float stage = min(floor(mining_progress * 8.0), 7.0);
    vec4 crack = texture(u_texture_breaking, vec2(place.x, (stage + place.y) / 8.0));
    frag_color = mining_progress > 0.0 && crack.a > outline.a ? crack : outline;
}
