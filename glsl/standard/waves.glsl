#pragma once
// The surface of water.

uniform sampler2D u_noise;

// Two trains of waves. Both scales divide the period of u_eye.
vec2 wave_slope(vec2 place, float time) {
    return texture(u_noise, place / 48.0 + time * vec2(0.010, 0.004)).ba
         + texture(u_noise, place.yx / 16.0 - time * vec2(0.013, 0.021)).ab - 1.0;
}

// Far off, a wave hides its own back, so the water looks calmer there.
vec3 wave_normal(vec2 slope, vec3 ray) {
    return normalize(vec3(slope.x, 3.0 + 0.5 / (abs(ray.y) + 0.04), slope.y));
}

// 0 for an upright face, such as water behind glass, which mirrors nothing.
float levelness(vec3 position) {
    return float(abs(dFdx(position.y)) + abs(dFdy(position.y)) < 0.001 * length(dFdx(position)) + 0.0002);
}
