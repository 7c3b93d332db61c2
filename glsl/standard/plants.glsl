#pragma once
// How models move. `sway` is positive for a small plant, and negative for a tree.

uniform vec3 u_eye;
uniform float u_time, u_wind = 1.0;

vec3 swayed(vec3 position, float sway) {
    float gust = u_time * 1.9 + dot(position.xz + u_eye.xz, vec2(0.3926991, 0.7853982));
    position.xz += sin(vec2(gust, 0.5 * gust)) * 0.1 * sway * u_wind;
    // The engine draws plants for 64 blocks. They sink away before that, so none pops in.
    position.y -= clamp(sway * 50.0, 0.0, 1.2) * smoothstep(44.0, 63.0, length(position));
    return position;
}
