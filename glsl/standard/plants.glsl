#pragma once
// The motion of models in the wind.

uniform vec3 u_eye;
uniform float u_time;
uniform float u_wind = 1.0;

// Moves a vertex, whose position is relative to the eye. The size of `sway` says how far the vertex
// moves. Its sign is positive for a small plant, and negative for a tree.
vec3 swayed(vec3 position, float sway) {
    // The engine wraps u_eye round to keep its numbers small. The wavelengths of 16 and 8 blocks
    // divide the distance at which it does, so the pattern does not jump there.
    const vec2 radians_per_block = vec2(0.3926991, 0.7853982);
    float phase = u_time * 1.9 + dot(position.xz + u_eye.xz, radians_per_block);
    position.xz += sin(vec2(phase, 0.5 * phase)) * 0.1 * sway * u_wind;

    // The engine draws small plants only within 64 blocks. They sink into the ground before that
    // distance, so that none pops into view.
    // The depth is 0 for a tree, whose sway is negative, and at most 1.2 blocks for a small plant.
    float sunken_depth = clamp(sway * 50.0, 0.0, 1.2);
    position.y -= sunken_depth * smoothstep(44.0, 63.0, length(position));
    return position;
}
